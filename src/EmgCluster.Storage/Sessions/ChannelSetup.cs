using EmgCluster.Analysis;
using EmgCluster.Storage.Wards;

namespace EmgCluster.Storage.Sessions;

/// <summary>What is known of one channel of one device.</summary>
internal sealed record ChannelSetup(string Device, string Channel)
{
    public const string Left = "left", Right = "right";

    public string? Muscle { get; init; }

    public string? Side { get; init; }

    /// <summary>False for a muscle that is only watched, such as an antagonist.</summary>
    public bool Prescribed { get; init; } = true;

    /// <summary>An MVC that was typed in, in the channel's unit. It goes before <see cref="Calibration"/>.</summary>
    public double? EnteredMvc { get; init; }

    /// <summary>As it was measured, in this session or in an earlier one of the same person.</summary>
    public MuscleCalibration? Calibration { get; init; }

    /// <summary>What the analysis is given: one of the two above, fitted to the channel's unit and rate.</summary>
    public ChannelSettings? References { get; init; }
}
