using System.Text.Json;
using EmgCluster.Analysis.Lab;
using EmgCluster.Reports.Html;
using EmgCluster.Reports.Plots;
using static EmgCluster.Reports.Html.Figures;

namespace EmgCluster.Reports.Lab;

/// <summary>The research page: a command's own results, the muscles stacked on one time axis with the events, and their spectra.</summary>
internal static class LabPage
{
    /// <param name="results">What stands first.</param>
    /// <param name="active">A channel's spans to shade in the stack.</param>
    public static string Build<TChannel>(
        string kind, LabReport<TChannel> report, ReportHeading heading, Markup results, Func<TChannel, IEnumerable<Burst>>? active = null)
        where TChannel : LabChannel
    {
        var seconds = report.Channels.Max(channel => channel.Seconds);
        var events = new EventLines(report.Events);
        var stack = new LaneStack("Filtered signal and envelope", new Axis("Time (s)", 0, seconds), "burst", "")
            .Of([.. report.Channels.Select(channel => Lane(channel, active?.Invoke(channel) ?? []))]);
        var marks = report.Marks is { } given ? $"Corrected marks from {given.Source}, on {string.Join(", ", given.Channels)}." : null;
        var html = new Markup()
            .Add($"{Notes("remark", [marks])}{Notes("warning", report.Notes)}{results}")
            .Add($"<section><h2>Signals</h2>{Figure(events.Draw(stack, named: true))}</section>")
            .Add($"{Grid("Spectra after filtering", SpectrumTrace.Charts(report.Channels.Select(channel => channel.Trace!)))}")
            .Add($"{events.Table()}");
        var settings = JsonSerializer.Serialize(report.Settings, LabJson.Default.LabSettings);
        return HtmlPage.Build(
            kind,
            heading with { Facts = [.. heading.Facts, ("Length", Duration(seconds))] },
            html,
            report.Methods,
            settings,
            report.Version);
    }

    /// <summary>A small plot, for a grid of one for each muscle.</summary>
    public static Chart Small(string title, Axis x, Axis y) => new(title, x, y) { Width = 470, Height = 210, Left = 56 };

    private static Lane Lane(LabChannel channel, IEnumerable<Burst> active)
    {
        var signal = channel.Trace!.Signal.ToList();
        var reach = signal.Select(column => Math.Max(-column.Low, column.High))
            .Where(size => size is > 0 and < double.PositiveInfinity).DefaultIfEmpty(1).Max();
        return new Lane(channel.Name, $"±{channel.Shown.Format(reach, withUnit: true)}", -reach, reach, signal)
        {
            Envelope = [.. channel.Trace.Envelope],
            Active = [.. active.Select(burst => (burst.StartSeconds, burst.EndSeconds))],
        };
    }
}
