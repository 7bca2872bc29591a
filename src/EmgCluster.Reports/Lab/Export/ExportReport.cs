using System.Text.Json.Serialization;
using EmgCluster.Recordings;
using EmgCluster.Reports.Html;
using EmgCluster.Reports.Plots;

namespace EmgCluster.Reports.Lab;

[JsonConverter(typeof(JsonStringEnumConverter<ExportedSignal>))]
internal enum ExportedSignal
{
    [JsonStringEnumMemberName("filtered")]
    Filtered,

    [JsonStringEnumMemberName("rectified")]
    Rectified,

    [JsonStringEnumMemberName("envelope")]
    Envelope,
}

[JsonConverter(typeof(JsonStringEnumConverter<ExportFormat>))]
internal enum ExportFormat
{
    [JsonStringEnumMemberName("csv")]
    Csv,

    [JsonStringEnumMemberName("parquet")]
    Parquet,

    [JsonStringEnumMemberName("edf")]
    Edf,

    [JsonStringEnumMemberName("bdf")]
    Bdf,
}

internal sealed record ExportOptions(ExportedSignal Signal, ExportFormat Format);

internal sealed record ExportChannel : LabChannel
{
    public ExportChannel(LabChannel facts)
        : base(facts)
    {
    }

    /// <summary>Of the envelope.</summary>
    public double? PeakAmplitude { get; init; }

    /// <summary>Of the envelope.</summary>
    public double? MeanAmplitude { get; init; }

    /// <summary>Null once the samples are in a file.</summary>
    [JsonIgnore]
    public float[]? Signal { get; init; }

    /// <summary>The signal for JSON: the fewest digits that tell each sample, and null for one that was lost.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IEnumerable<float?>? Samples => Signal?.Select(sample => float.IsFinite(sample) ? sample : (float?)null);
}

internal sealed record ExportReport : LabReport<ExportChannel>
{
    public ExportReport(LabReport facts, IReadOnlyList<ExportChannel> channels)
        : base(facts, channels)
    {
    }

    /// <summary>Where the signals were written, from the folder for results; null if they are in the channels.</summary>
    public string? Path { get; init; }

    /// <summary>The signals and their events, for a writer.</summary>
    public Recording ToRecording() => new MemoryRecording(
        [.. Channels.Select(channel => (new ChannelInfo(channel.Name, channel.Unit, channel.Rate, 0, KindOf(channel)), channel.Signal!))],
        [.. Events.Select(found => new Annotation(found.Seconds, found.DurationSeconds, found.Label))]);

    public override string Page(ReportHeading heading) => LabPage.Build("EMG export", this, heading, new Markup());

    protected override int? Count() => Channels.Count;

    private ChannelKind KindOf(ExportChannel channel) =>
        Settings.Export!.Signal == ExportedSignal.Filtered && channel.Passband is not null ? ChannelKind.Emg : ChannelKind.Envelope;
}
