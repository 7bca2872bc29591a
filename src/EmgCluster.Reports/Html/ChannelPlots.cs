using EmgCluster.Analysis;
using EmgCluster.Reports.Plots;

namespace EmgCluster.Reports.Html;

/// <summary>The plots of a channel over time.</summary>
internal static class ChannelPlots
{
    /// <summary>Without a trace, as for a session whose samples are gone, it plots each contraction's peak.</summary>
    /// <param name="isAlone">The page has no stack of all the channels, so the signal is plotted here.</param>
    public static IEnumerable<Chart> OverTime(ChannelReport channel, ChannelTrace? trace, bool isAlone)
    {
        var unit = UnitOf(channel, trace);
        if (trace is null)
        {
            yield return Shaded("Contractions", channel, unit.Axis(minimum: 0))
                .Dots("peak", Ink.Blue, channel.Contractions.Select(c => (c.StartSeconds + c.TimeToPeakSeconds, c.PeakAmplitude)));
            yield break;
        }

        if (isAlone)
        {
            yield return Shaded("Signal as recorded", channel, SignalAxis(channel, trace)).Ribbon(null, Ink.Slate, trace.Signal);
        }

        // A threshold that starts high must not flatten the envelope.
        var lowerThresholds = trace.Threshold.Select(point => point.Y).Order().SkipLast(trace.Threshold.Count() / 2);
        var (_, top) = unit.Axis(minimum: 0).Range(trace.Envelope.Select(point => point.Y).Concat(lowerThresholds));
        yield return Shaded("Envelope", channel, unit.Axis(0, top))
            .Line("envelope", Ink.Blue, trace.Envelope)
            .Line("threshold", Ink.Purple, trace.Threshold, dashed: true);
    }

    public static ShownUnit UnitOf(ChannelReport channel, ChannelTrace? trace = null) =>
        ShownUnit.For(
            channel.Unit,
            channel.Contractions.Select(c => c.PeakAmplitude).Concat(trace?.Envelope.Select(point => point.Y) ?? []));

    public static Axis SignalAxis(ChannelReport channel, ChannelTrace trace)
    {
        var unit = UnitOf(channel, trace);
        var (low, high) = unit.Axis().Range(Trusted(channel, trace).SelectMany(column => new[] { column.Low, column.High }));
        return unit.Axis(low, high);
    }

    /// <summary>The channel's part of the stack of all.</summary>
    public static Lane Lane(ChannelReport channel, ChannelTrace trace)
    {
        var axis = SignalAxis(channel, trace);
        var reach = UnitOf(channel, trace).Format((axis.Maximum - axis.Minimum) / 2, withUnit: true);
        return new Lane(channel.Name, $"±{reach}", axis.Minimum!.Value, axis.Maximum!.Value, [.. trace.Signal])
        {
            Active = [.. channel.Contractions.Where(c => c.IsCounted).Select(c => (c.StartSeconds, c.EndSeconds))],
            Doubtful = [.. channel.Artifacts.Select(a => (a.StartSeconds, a.EndSeconds))],
        };
    }

    private static Chart Shaded(string title, ChannelReport channel, Axis y) =>
        new Chart(title, new Axis("Time (s)", 0, channel.SampleCount / channel.Rate), y) { Height = 190 }
            .Bands("contraction", Ink.Green, channel.Contractions.Where(c => c.IsCounted).Select(c => (c.StartSeconds, c.EndSeconds)))
            .Bands("calibration", Ink.Blue, channel.Contractions.Where(c => c.Calibration).Select(c => (c.StartSeconds, c.EndSeconds)))
            .Bands("minor", Ink.Grey, channel.Contractions.Where(c => c.Minor).Select(c => (c.StartSeconds, c.EndSeconds)))
            .Bands("artifact", Ink.Orange, channel.Artifacts.Select(a => (a.StartSeconds, a.EndSeconds)), opacity: 0.35);

    /// <summary>The columns outside dropouts. A dropout sits at the sensor's rail, and would shrink the signal to a line.</summary>
    private static List<(double X, double Low, double High)> Trusted(ChannelReport channel, ChannelTrace trace)
    {
        var columns = trace.Signal.ToList();
        var spoiled = new bool[columns.Count];
        foreach (var artifact in channel.Artifacts.Where(a => a.Kind is ArtifactKind.Dropout or ArtifactKind.Flat))
        {
            int Column(double seconds, int margin) => (int)Math.Clamp((seconds / trace.ColumnSeconds) + margin, 0, columns.Count);

            spoiled.AsSpan(Column(artifact.StartSeconds, -1)..Column(artifact.EndSeconds, 2)).Fill(true);
        }

        return spoiled.Contains(false) ? [.. columns.Where((_, i) => !spoiled[i])] : columns;
    }
}
