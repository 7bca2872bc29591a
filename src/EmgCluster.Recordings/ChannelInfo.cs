namespace EmgCluster.Recordings;

/// <summary>What a channel holds, judged by its name, its unit and its samples.</summary>
public enum ChannelKind
{
    /// <summary>Raw EMG.</summary>
    Emg,

    /// <summary>EMG that is already rectified or smoothed, and must not be band-passed again.</summary>
    Envelope,

    /// <summary>An "activated" channel, which says when another channel's muscle was active.</summary>
    Timing,

    /// <summary>Force, motion, a counter, a marker or anything else.</summary>
    Other,

    /// <summary>No samples, or one value throughout.</summary>
    Empty,
}

/// <summary>One channel of a <see cref="Recording"/>.</summary>
/// <param name="Name">Not empty, and unique within a file.</param>
/// <param name="Unit">The source's unit, or null if it states none.</param>
/// <param name="Rate">Samples a second; 0 only for a channel without samples.</param>
/// <param name="SampleCount">Includes the samples that are missing in gaps.</param>
public sealed record ChannelInfo(string Name, string? Unit, double Rate, long SampleCount, ChannelKind Kind)
{
    public bool IsEmg => Kind is ChannelKind.Emg or ChannelKind.Envelope;

    public double Seconds => Rate > 0 ? SampleCount / Rate : 0;
}
