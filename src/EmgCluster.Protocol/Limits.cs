namespace EmgCluster.Protocol;

/// <summary>What the cluster accepts. A frame beyond a limit is refused with a <see cref="FrameError"/>.</summary>
public static class Limits
{
    public const int MaxFrameBytes = 1 << 20;

    public const int MaxChannels = 256;

    public const double MinRateHz = 200;

    public const double MaxRateHz = 10_000;

    public const int MaxDeviceIdLength = 64;

    /// <summary>The longest stream name, channel name or unit, in bytes of UTF-8.</summary>
    public const int MaxNameBytes = 256;

    /// <summary>No sample lies later than this in its stream.</summary>
    public static TimeSpan MaxStreamDuration { get; } = TimeSpan.FromDays(3653);

    /// <summary>The furthest that a frame may skip ahead of its stream. After a longer silence a device starts a new stream.</summary>
    public static TimeSpan MaxGap { get; } = TimeSpan.FromDays(7);
}
