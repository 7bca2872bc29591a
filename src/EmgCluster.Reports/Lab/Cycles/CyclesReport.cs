using System.Text.Json.Serialization;
using EmgCluster.Analysis.Detection;
using EmgCluster.Analysis.Lab;
using EmgCluster.Recordings;
using EmgCluster.Reports.Events;
using EmgCluster.Reports.Html;

namespace EmgCluster.Reports.Lab;

internal sealed record CyclesOptions
{
    public CycleSource Source { get; init; } = new();

    public BurstSettings Bursts { get; init; } = new();

    public bool DropOutliers { get; init; }

    /// <summary>The muscles whose co-contraction is wanted.</summary>
    public IReadOnlyList<MusclePair> Pairs { get; init; } = [];
}

/// <summary>Two channels by name. Names without their side, such as TA and GL, stand for that pair in each leg.</summary>
internal sealed record MusclePair(string First, string Second)
{
    /// <summary>Reads <c>A:B</c>. A comma serves for names that hold a colon themselves.</summary>
    /// <exception cref="RecordingException">The text has another form.</exception>
    public static MusclePair Parse(string text)
    {
        var separator = text.Contains(',', StringComparison.Ordinal) ? ',' : ':';
        return text.Split(separator, StringSplitOptions.TrimEntries) is [{ Length: > 0 } first, { Length: > 0 } second]
            ? new MusclePair(first, second)
            : throw new RecordingException(
                $"A pair cannot be '{text}'. Give two channels with a colon or a comma between, as in L_TA:L_GL.");
    }
}

internal sealed record PairResult(string First, string Second, IReadOnlyList<CoContraction> Cycles)
{
    [JsonPropertyOrder(-1)]
    public string Name => $"{First}:{Second}";

    public double? FalconerWinter => Cycles.Average(cycle => (double?)cycle.FalconerWinter);

    public double? Unnithan => Cycles.Average(cycle => (double?)cycle.Unnithan);
}

internal sealed record CycleChannel : LabChannel
{
    public CycleChannel(LabChannel facts, Side? side, CycleCurves curves, IReadOnlyList<Burst> bursts)
        : base(facts)
    {
        Side = side;
        Curves = curves;
        Bursts = bursts;
    }

    /// <summary>The leg whose foot strikes cut it; null for other cycles.</summary>
    public Side? Side { get; }

    [JsonIgnore]
    public CycleCurves Curves { get; }

    public IReadOnlyList<MeasuredCycle> Cycles => Curves.Cycles;

    public IReadOnlyList<double>? Mean => Curves.Mean;

    public IReadOnlyList<double>? Sd => Curves.Sd;

    public double? FootOffPercent => Used.Average(cycle => cycle.FootOffPercent);

    /// <summary>Where the muscle is on in at least half of the cycles.</summary>
    public IReadOnlyList<Activation> Activations
    {
        get
        {
            bool IsOn(int percent) => Used.Any()
                && Used.Average(cycle => cycle.Activations.Any(a => a.OnPercent <= percent && percent <= a.OffPercent) ? 1 : 0) >= 0.5;

            return [.. SpanRules.Runs(CycleCurves.Points, IsOn).Where(run => run.Length > 1)
                .Select(run => new Activation(run.Start, run.End - 1))];
        }
    }

    /// <summary>All the bursts of the recording, within a cycle or not.</summary>
    public IReadOnlyList<Burst> Bursts { get; }

    /// <summary>The cycles that are in the mean.</summary>
    [JsonIgnore]
    public IEnumerable<MeasuredCycle> Used => Cycles.Where(cycle => cycle.InMean);
}

internal sealed record CyclesReport : LabReport<CycleChannel>
{
    public CyclesReport(LabReport facts, IReadOnlyList<CycleChannel> channels, IReadOnlyList<PairResult> pairs)
        : base(facts, channels) => CoContraction = pairs;

    public IReadOnlyList<PairResult> CoContraction { get; }

    public override string Page(ReportHeading heading) => CyclesPage.Build(this, heading);

    protected override int? Count() => Channels.Max(channel => channel.Cycles.Count);
}
