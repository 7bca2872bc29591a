using EmgCluster.Analysis.Lab;
using EmgCluster.Reports.Html;
using EmgCluster.Reports.Plots;
using static EmgCluster.Reports.Html.Figures;

namespace EmgCluster.Reports.Lab;

internal static class EpochsPage
{
    private const int MostDrawn = 40;
    private const int Columns = 300;

    /// <summary>The plots start this share of the window before the event.</summary>
    private const double LeadShare = 0.2;

    /// <summary>A lane spans at least this multiple of its baseline, so that an epoch of noise alone looks flat.</summary>
    private const double LeastReachMultiple = 8;

    public static string Build(EpochsReport report, ReportHeading heading)
    {
        var muscles = Table(
            "Muscles",
            report.Channels,
            ("Channel", c => c.Name),
            ("Epochs", c => Fixed(c.Epochs.Count, 0)),
            ("Full responses", c => Fixed(c.Full.Count(), 0)),
            ("With a partial response", c => Fixed(c.PartialCount, 0)),
            ("Median latency (ms)", c => Fixed(1000 * c.MedianLatencySeconds, 0)),
            ("Mean duration (ms)", c => Fixed(1000 * c.Full.Average(epoch => epoch.DurationSeconds), 0)),
            ("Mean peak", c => c.Shown.Format(c.Full.Average(epoch => epoch.PeakAmplitude), withUnit: true)));
        var results = new Markup()
            .Add($"{muscles}{Grid("Mean envelope", report.Channels.Select(channel => channel.Charts[0]))}")
            .Add($"{Grid("Epochs, each to its own scale", report.Channels.Select(channel => channel.Charts[1]))}");
        return LabPage.Build("EMG epochs", report, heading, results, channel => channel.Bursts.Select(found => found.Burst));
    }

    /// <summary>
    /// A channel's mean envelope round its events, and its first epochs one by one, on which an onset can be checked by eye.
    /// </summary>
    public static Chart[] Draw(EpochChannel channel, ProcessedSignal signal, EpochSettings search)
    {
        var time = new Axis("After the event (ms)", -LeadShare * search.WindowSeconds, search.WindowSeconds) { Factor = 1000 };
        var from = time.Minimum!.Value;
        var to = time.Maximum!.Value;
        double At(int column) => double.Lerp(from, to, column / (Columns - 1.0));

        var curves = channel.Epochs.Select(epoch => signal.Resample(epoch.EventSeconds + from, epoch.EventSeconds + to, Columns)).ToList();
        var mean = Enumerable.Range(0, Columns)
            .Select(i => (At(i), curves.Select(curve => curve[i]).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average()));
        var average = LabPage.Small(channel.Name, time, channel.Shown.Axis(minimum: 0))
            .Line(null, Ink.Blue, mean, width: 1.6).Moment("event", Ink.Grey, 0);
        if (channel.MedianLatencySeconds is { } latency)
        {
            average.Moment("median latency", Ink.Green, latency);
        }

        var lanes = channel.Epochs.Take(MostDrawn).Select((epoch, i) =>
        {
            var columns = Enumerable.Range(0, Columns).Select(column => Extremes(signal, epoch.EventSeconds, At(column), At(column + 1)))
                .ToList();
            var reach = columns.Select(column => Math.Max(-column.Low, column.High))
                .Append(LeastReachMultiple * epoch.BaselineAmplitude ?? 0)
                .Where(double.IsFinite)
                .Max();
            var bursts = channel.Bursts.Where(found => found.Number == i + 1).ToLookup(
                found => found.IsResponse && !epoch.IsPartial,
                found => (found.Burst.StartSeconds - epoch.EventSeconds, found.Burst.EndSeconds - epoch.EventSeconds));
            return new Lane($"{i + 1}: {epoch.Label}", null, -reach, reach, columns)
            {
                Active = [.. bursts[true]],
                Doubtful = [.. bursts[false]],
            };
        });
        var title = channel.Epochs.Count > MostDrawn ? $"{channel.Name}, the first {MostDrawn}" : channel.Name;
        var stack = new LaneStack(title, time, "response", "partial") { LanePixels = 26, Width = 470 };
        return [average, stack.Of([.. lanes]).Moment(null, Ink.Grey, 0)];
    }

    private static (double X, double Low, double High) Extremes(ProcessedSignal signal, double eventSeconds, double from, double to)
    {
        var samples = signal.Filtered[signal.Index(eventSeconds + from)..signal.Index(eventSeconds + to + (1 / signal.RateHz))].ToArray();
        return samples.Length > 0 ? (from, samples.Min(), samples.Max()) : (from, double.NaN, double.NaN);
    }
}
