using EmgCluster.Analysis;

namespace EmgCluster.Cli.Bench.Kernel;

/// <summary>Lets every result go, so that only the making of them is timed.</summary>
internal sealed class IdleSink : IPassiveSink
{
    public void OnFinding(Finding finding)
    {
    }

    public void OnReading(in Reading reading)
    {
    }
}
