using EmgCluster.Reports.Html;
using EmgCluster.Reports.Plots;

namespace EmgCluster.Reports.Lab;

/// <summary>The windows. A length in samples overrules one in seconds.</summary>
internal sealed record FeaturesOptions
{
    public double WindowSeconds { get; init; } = 0.2;

    public int? WindowSamples { get; init; }

    /// <summary>Null is half a window.</summary>
    public double? StepSeconds { get; init; }

    public int? StepSamples { get; init; }

    /// <summary>The step between two samples that <c>wamp</c> counts from, in the channel's unit. The default is LibEMG's.</summary>
    public double WampThreshold { get; init; } = 0.002;
}

internal sealed record FeatureChannel : LabChannel
{
    public FeatureChannel(
        LabChannel facts, int windowSamples, IReadOnlyList<double> startSeconds, IReadOnlyDictionary<string, double[]> features)
        : base(facts)
    {
        WindowSamples = windowSamples;
        StartSeconds = startSeconds;
        Features = features;
    }

    public int WindowSamples { get; }

    /// <summary>Of each window.</summary>
    public IReadOnlyList<double> StartSeconds { get; }

    /// <summary>Each feature's value in each window.</summary>
    public IReadOnlyDictionary<string, double[]> Features { get; }

    /// <summary>Over the windows in which it is known.</summary>
    public double? MeanOf(string feature) => Features[feature].Where(double.IsFinite).Average(value => (double?)value);
}

internal sealed record FeaturesReport : LabReport<FeatureChannel>
{
    private const int MostPoints = 450;

    public FeaturesReport(LabReport facts, IReadOnlyList<FeatureChannel> channels)
        : base(facts, channels)
    {
    }

    public override string Page(ReportHeading heading)
    {
        var events = new EventLines(Events);
        Chart Plot(FeatureChannel channel, string feature, string title, Axis y)
        {
            var halfWindow = channel.WindowSamples / channel.Rate / 2;
            var points = channel.StartSeconds.Zip(channel.Features[feature], (start, value) => (X: start + halfWindow, Y: value))
                .Chunk(1 + (channel.StartSeconds.Count / MostPoints))
                .Select(run => (run.Average(point => point.X), run.Average(point => point.Y)));
            return events.Draw(
                LabPage.Small($"{channel.Name}: {title}", new Axis("Time (s)", 0, channel.Seconds), y).Line(null, Ink.Blue, points));
        }

        var charts = Channels.SelectMany(channel => new[]
        {
            Plot(channel, "rms", "RMS", channel.Shown.Axis(minimum: 0)),
            Plot(channel, "mdf", "median frequency", new Axis("Hz", 0)),
        });
        return LabPage.Build("EMG features", this, heading, Figures.Grid("Features over time", charts));
    }

    protected override int? Count() => Channels.Max(channel => channel.StartSeconds.Count);
}
