namespace EmgCluster.Analysis;

/// <summary>A sink that keeps the findings and lets the readings go.</summary>
public sealed class FindingCollector : IPipelineSink, IPassiveSink
{
    private readonly List<Finding> _findings = [];

    public IReadOnlyList<Finding> Findings => _findings;

    public void OnFinding(Finding finding) => _findings.Add(finding);

    public void OnReading(in Reading reading)
    {
    }
}
