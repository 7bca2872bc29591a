namespace EmgCluster.Contracts;

/// <summary>How far a channel, or a session's weakest channel, has come through the prescription. What cannot be known is null.</summary>
[GenerateSerializer, Immutable, Alias("emg.PrescriptionProgress")]
public sealed record PrescriptionProgress
{
    /// <summary><c>inProgress</c>, <c>met</c>, <c>notMet</c> once the session has closed short, or <c>unscored</c>.</summary>
    [Id(0)]
    public required string Outcome { get; init; }

    /// <summary>Sets times repetitions.</summary>
    [Id(1)]
    public int Prescribed { get; init; }

    /// <summary>Repetitions so far, good or not.</summary>
    [Id(2)]
    public int? Done { get; init; }

    [Id(3)]
    public int? Good { get; init; }

    /// <summary>Good repetitions as a share of those prescribed, and never of those done. It stops at 100.</summary>
    [Id(4)]
    public double? Percent { get; init; }

    /// <summary>The set, from 1, that the latest repetition belongs to. Sets are counted off by repetitions done.</summary>
    [Id(5)]
    public int? Set { get; init; }

    /// <summary>How many repetitions of that set are done.</summary>
    [Id(6)]
    public int? Repetition { get; init; }

    /// <summary>Why <see cref="Percent"/> is null.</summary>
    [Id(7)]
    public string? Reason { get; init; }
}
