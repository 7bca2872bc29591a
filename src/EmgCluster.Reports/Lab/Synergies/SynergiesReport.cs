using EmgCluster.Analysis.Lab;
using EmgCluster.Reports.Html;
using EmgCluster.Reports.Plots;
using static EmgCluster.Reports.Html.Figures;

namespace EmgCluster.Reports.Lab;

internal sealed record SynergiesOptions
{
    public CycleSource Source { get; init; } = new();

    /// <summary>Takes the whole recording as it is, whatever cycles it has.</summary>
    public bool Whole { get; init; }

    /// <summary>Null takes it from the curve of R².</summary>
    public int? Rank { get; init; }

    public int Seed { get; init; } = 1;
}

internal sealed record SynergiesReport : LabReport<LabChannel>
{
    private readonly MuscleSynergies _found;

    public SynergiesReport(LabReport facts, IReadOnlyList<LabChannel> channels, MuscleSynergies found)
        : base(facts, channels) => _found = found;

    public int Rank => _found.Rank;

    public double R2 => _found.R2;

    public IReadOnlyList<string> Muscles => [.. Channels.Select(channel => channel.Name)];

    /// <inheritdoc cref="MuscleSynergies.Weights"/>
    public IReadOnlyList<double[]> Weights => _found.Weights;

    /// <summary>For each synergy: its mean over the cycles or, without cycles, its course over the recording.</summary>
    public IReadOnlyList<double[]> Activations => _found.Activations;

    /// <inheritdoc cref="MuscleSynergies.R2ByRank"/>
    public IReadOnlyList<double> R2ByRank => _found.R2ByRank;

    /// <summary>0 where the whole recording was taken.</summary>
    public int CycleCount { get; init; }

    /// <summary>Stance is the first half of each activation, and swing the second.</summary>
    public bool HasPhases { get; init; }

    public override string Page(ReportHeading heading)
    {
        var time = CycleCount == 0 ? new Axis("Time (s)", 0, Channels.Min(channel => channel.Seconds))
            : HasPhases ? new Axis("", 0, 100) { Names = [(25, "stance"), (75, "swing")] }
            : new Axis("Cycle (%)", 0, 100);

        // Long names do not fit side by side, so the muscles are then numbered.
        var fit = Muscles.Max(name => name.Length) * Muscles.Count <= 60;
        var muscles = Axis.Of("", [.. Muscles.Select((name, i) => fit ? name : Fixed(i + 1, 0))]);
        IEnumerable<(double, double)> Course(double[] activation) =>
            activation.Select((value, i) => (time.Maximum!.Value * i / (activation.Length - 1), value));
        var charts = Activations.SelectMany((activation, synergy) => new[]
        {
            LabPage.Small($"Synergy {synergy + 1}: weights", muscles, new Axis("Weight", 0, 1))
                .Boxes(null, Ink.Blue, Weights.Select((weights, muscle) => (muscle - 0.35, muscle + 0.35, 0.0, weights[synergy]))),
            LabPage.Small($"Synergy {synergy + 1}: activation", time, new Axis("Activation", 0))
                .Line(null, Ink.Blue, Course(activation), width: 1.6)
                .Moments(null, Ink.Purple, HasPhases ? [50] : []),
        });
        var curve = R2ByRank.Select((r2, i) => (i + 1.0, r2)).ToList();
        var ranks = curve.Count == 0 ? null : LabPage.Small("", new Axis("Synergies") { Whole = true }, new Axis("R²", 0, 1))
            .Line(null, Ink.Grey, curve).Dots(null, Ink.Grey, curve).Dots("chosen", Ink.Orange, [(Rank, R2)]);
        var key = fit ? null : string.Join("; ", Muscles.Select((name, i) => $"{i + 1}: {name}"));
        var results = new Markup()
            .Add($"{Grid("Synergies", charts)}{Figures.Notes("note", [key])}{Grid("Variance accounted for", [ranks])}");
        (string, string)[] facts =
            [("Synergies", Fixed(Rank, 0)), ("R²", Fixed(R2, 3)), ("Cycles", Fixed(CycleCount > 0 ? CycleCount : null, 0))];
        return LabPage.Build("EMG synergies", this, heading with { Facts = [.. heading.Facts, .. facts] }, results);
    }

    protected override int? Count() => Rank;
}
