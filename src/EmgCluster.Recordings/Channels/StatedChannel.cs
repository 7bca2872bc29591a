namespace EmgCluster.Recordings.Channels;

/// <summary>A channel as its file describes it. The name may be empty or repeated.</summary>
internal sealed record StatedChannel(string Name, string? Unit, double Rate, long SampleCount)
{
    /// <summary>More words about it, such as the transducer or the device.</summary>
    public string? Description { get; init; }

    /// <summary>Set where the format itself says what the channel holds.</summary>
    public ChannelKind? Kind { get; init; }
}
