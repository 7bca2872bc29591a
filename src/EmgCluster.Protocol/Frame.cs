namespace EmgCluster.Protocol;

/// <summary>A short run of samples from every channel of one stream. It describes itself, so it needs no handshake.</summary>
public sealed record Frame
{
    /// <summary>Names one unbroken run of a device. Its rate and channels never change.</summary>
    public required string Stream { get; init; }

    /// <summary>The index, within the stream, of this frame's first sample.</summary>
    public long First { get; init; }

    /// <summary>Samples a second, for each channel.</summary>
    public required double Rate { get; init; }

    public required IReadOnlyList<string> Channels { get; init; }

    /// <summary>One for each channel, null where it is unknown. A frame to be encoded may leave the list empty.</summary>
    public IReadOnlyList<string?> Units { get; init; } = [];

    /// <summary>Channel after channel. NaN is a sample that the device lost.</summary>
    public ReadOnlyMemory<float> Samples { get; init; }

    /// <summary>For a frame that was decoded from int16, the value of one count in each channel; otherwise empty.</summary>
    public ReadOnlyMemory<double> Scales { get; init; }

    /// <summary>The sender keeps what is not acknowledged, so a hole before this frame is asked for again and is no gap.</summary>
    public bool Resends { get; init; }

    /// <summary>No sample follows this frame's. Only such a frame may hold none.</summary>
    public bool End { get; init; }

    /// <summary>When sample 0 was taken, to the millisecond. It only labels and aligns streams.</summary>
    public DateTimeOffset? StartedAt { get; init; }

    /// <summary>The number of samples in each channel.</summary>
    public int SampleCount => Channels.Count == 0 ? 0 : Samples.Length / Channels.Count;

    /// <summary>The index just past this frame's last sample.</summary>
    public long Next => First + SampleCount;

    /// <summary>The samples of one channel.</summary>
    public ReadOnlyMemory<float> Row(int channel) => Samples.Slice(channel * SampleCount, SampleCount);
}
