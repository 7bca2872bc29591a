namespace EmgCluster.Analysis;

/// <summary>An <see cref="Artifact"/> in seconds.</summary>
public sealed record ArtifactReport(ArtifactKind Kind, double StartSeconds, double EndSeconds)
{
    public static ArtifactReport Of(Artifact artifact, double rateHz) => new(artifact.Kind, artifact.Start / rateHz, artifact.End / rateHz);
}
