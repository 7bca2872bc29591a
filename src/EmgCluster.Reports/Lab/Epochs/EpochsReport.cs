using System.Text.Json.Serialization;
using EmgCluster.Analysis.Lab;
using EmgCluster.Reports.Html;
using EmgCluster.Reports.Plots;

namespace EmgCluster.Reports.Lab;

internal sealed record EpochsOptions
{
    /// <summary>Labels of the events that start an epoch. None will do for a recording whose events all have one label.</summary>
    public IReadOnlyList<string> Events { get; init; } = [];

    /// <summary>Labels of the events that answer them, such as a button's.</summary>
    public IReadOnlyList<string> Answers { get; init; } = [];

    public EpochSettings Search { get; init; } = new();
}

internal sealed record EpochChannel : LabChannel
{
    public EpochChannel(LabChannel facts, IReadOnlyList<Epoch> epochs)
        : base(facts) => Epochs = epochs;

    public IReadOnlyList<Epoch> Epochs { get; }

    /// <summary>Of the full responses.</summary>
    public double? MedianLatencySeconds => Series.Known(Series.Median(Full.Select(epoch => epoch.LatencySeconds!.Value)));

    /// <summary>The epochs with a response that is not partial.</summary>
    [JsonIgnore]
    public IEnumerable<Epoch> Full => Epochs.Where(epoch => epoch is { LatencySeconds: not null, IsPartial: false });

    [JsonIgnore]
    public int PartialCount => Epochs.Count(epoch => epoch.IsPartial || epoch.PartialResponses.Count > 0);

    /// <summary>Each response, after the partial ones before it.</summary>
    [JsonIgnore]
    public IEnumerable<(int Number, Epoch Epoch, Burst Burst, bool IsResponse)> Bursts
    {
        get
        {
            foreach (var (i, epoch) in Epochs.Index())
            {
                if (epoch.EventSeconds + epoch.LatencySeconds is not { } start)
                {
                    continue;
                }

                foreach (var partial in epoch.PartialResponses)
                {
                    yield return (i + 1, epoch, partial, false);
                }

                var response = new Burst(start, start + epoch.DurationSeconds!.Value, epoch.PeakAmplitude, epoch.MeanAmplitude);
                yield return (i + 1, epoch, response, true);
            }
        }
    }

    /// <summary>Drawn while the signal was at hand; none if there is no page.</summary>
    [JsonIgnore]
    public IReadOnlyList<Chart> Charts { get; init; } = [];
}

internal sealed record EpochsReport : LabReport<EpochChannel>
{
    public EpochsReport(LabReport facts, IReadOnlyList<EpochChannel> channels)
        : base(facts, channels)
    {
    }

    public override string Page(ReportHeading heading) => EpochsPage.Build(this, heading);

    protected override int? Count() => Channels[0].Epochs.Count;
}
