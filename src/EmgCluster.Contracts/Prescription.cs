namespace EmgCluster.Contracts;

/// <summary>The exercise that a session asks of each prescribed muscle.</summary>
[GenerateSerializer, Immutable, Alias("emg.Prescription")]
public sealed record Prescription
{
    [Id(0)]
    public int Sets { get; init; }

    /// <summary>In each set.</summary>
    [Id(1)]
    public int Repetitions { get; init; }

    /// <summary>The share of the MVC that a good repetition's peak reaches; null asks for none.</summary>
    [Id(2)]
    public double? MvcPercent { get; init; }

    /// <summary>How long a good repetition lasts; null asks for no length.</summary>
    [Id(3)]
    public double? HoldSeconds { get; init; }
}
