using EmgCluster.Contracts;
using EmgCluster.Reports.Html;
using static EmgCluster.Server.Visits.Wording;

namespace EmgCluster.Server.Visits;

/// <summary>One figure of a row, such as a muscle's. <see cref="Text"/> gives a dash where it is not known.</summary>
internal sealed record Measure<T>(string Heading, Func<T, string> Text);

/// <summary>The parts of a visit's record, worded once for both the page and the note.</summary>
internal sealed class VisitSummary(Visit visit)
{
    public const string Kind = "EMG biofeedback visit";

    private readonly SessionStatus _status = visit.Status;

    public static IReadOnlyList<Measure<StepChannel>> StepMeasures { get; } =
    [
        new("Work", channel => Amplitude(channel.WorkMean, channel.Unit)),
        new("Of MVC", channel => Percent(channel.WorkMeanPercent)),
        new("Peak", channel => Amplitude(channel.Peak, channel.Unit)),
        new("Rest", channel => Amplitude(channel.RestMean, channel.Unit)),
        new("On target", channel => Percent(channel.OnTargetPercent)),
        new("Onset", channel => Figures.Fixed(channel.OnsetSeconds, 2, "s")),
        new("Release", channel => Figures.Fixed(channel.ReleaseSeconds, 2, "s")),
        new("Variability", channel => Percent(channel.VariabilityPercent)),
    ];

    public Visit Visit => visit;

    public string Who => _status.Person ?? "Not assigned to a person";

    public string When => visit.Zone.Text(_status.OpenedAt, _status.ClosedAt);

    public IEnumerable<(string Label, string Value)> Facts => Known(
    [
        ("Place", visit.BedName is null ? visit.WardName : $"{visit.WardName}, {visit.BedName}"),
        ("Clinician", _status.Clinician),
        ("Source", _status.Uploaded ? "Uploaded recording" : null),
        ("Programme", _status.Programme?.Name),
        ("Prescription", _status.Prescription is { } asked ? Asked(asked) : null),
        ("Outcome", VisitOutcome),
        ("Pain", _status.Ratings?.Pain is { } pain ? $"{Number(pain)} of 10" : null),
        ("Exertion (Borg CR10)", _status.Ratings?.Borg is { } borg ? $"{Number(borg)} of 10" : null),
    ]);

    /// <summary>
    /// A programme's steps count their own tries, so counts of contractions beside them would only be a second, different figure.
    /// </summary>
    public IReadOnlyList<Measure<ChannelStatus>> MuscleMeasures =>
        visit.Steps.Count > 0 ? ElectrodeMeasures : [.. CountMeasures, .. ElectrodeMeasures];

    public IEnumerable<(string Label, string Value)> Symmetries =>
        _status.Symmetry.Select(pair => ($"Symmetry of {pair.Muscle}", Symmetry(pair)));

    public IEnumerable<string> Notes => visit.Notes.Select(note => $"{Signed(note)}: {note.Text}");

    /// <summary>What a reader must know before trusting the figures.</summary>
    public IEnumerable<string> Cautions => RecordCautions().Concat(visit.Muscles.SelectMany(MuscleCautions));

    private static Measure<ChannelStatus>[] CountMeasures { get; } =
    [
        new("Repetitions", channel => Number(channel.Repetitions)),
        new("Good", channel => Number(channel.Progress?.Good)),
        new("Mean peak", channel => Amplitude(channel.MeanPeakAmplitude, channel.Unit)),
        new("Of MVC", channel => Percent(channel.MeanMvcPercent)),
        new("Under tension", channel => Duration(channel.SecondsUnderTension)),
    ];

    private Measure<ChannelStatus>[] ElectrodeMeasures =>
    [
        new("MVC", Mvc),
        new("Fatigue", channel => Fatigue(channel.Fatigue)),
        new("Channel", channel => _status.Uploaded ? channel.Name : $"{channel.Name} on {channel.Device}"),
    ];

    private string? VisitOutcome => _status switch
    {
        { Progress: { } progress, Prescription: not null } => Done(progress),
        { Programme: { } programme } when programme.Steps.Any(step => step.Asked.Goals.Count > 0) => Outcome(programme.Outcome),
        _ => null,
    };

    /// <summary>What else is known of a step, beyond its counts.</summary>
    public static string? Remark(StepResult step)
    {
        var together = step.CoContractionPercent is { } percent ? $"Co-contraction {Percent(percent)}." : null;
        var reason = step.Asked.Goals.Count > 0 ? step.Reason : null;
        return $"{together} {reason}".Trim() is { Length: > 0 } remark ? remark : null;
    }

    /// <summary>The channels of which the step measured anything.</summary>
    public static IReadOnlyList<StepChannel> Measured(StepResult step) =>
        [.. step.Channels.Where(channel => StepMeasures.Any(measure => measure.Text(channel) != Figures.Unknown))];

    private static IEnumerable<(string, string)> Known((string Label, string? Value)[] facts) =>
        facts.Where(fact => fact.Value is not null).Select(fact => (fact.Label, fact.Value!));

    private static IEnumerable<string> MuscleCautions(ChannelStatus channel)
    {
        if (channel.Unscored is { } reason)
        {
            yield return $"{Muscle(channel)} is unscored. {reason}";
        }
        else if (channel.PoorSignalSeconds >= 1)
        {
            yield return $"{Muscle(channel)} had a poor signal for {Duration(channel.PoorSignalSeconds)} of {Duration(channel.Seconds)}.";
        }

        if (channel.MvcDoubt is not null)
        {
            yield return $"The MVC of {Muscle(channel)} was measured on another device, {channel.CalibratedOn}, "
                + "and nobody confirmed it for this one.";
        }
    }

    private IEnumerable<string> RecordCautions()
    {
        if (!visit.IsFinal)
        {
            yield return "The session is still under way, so these figures are not final.";
        }

        foreach (var correction in visit.Corrections)
        {
            yield return $"Corrected on {Signed(correction)}. {correction.Text}";
        }

        if (_status.Continues is { } earlier)
        {
            yield return $"These samples arrived after session {earlier} had ended. They are part of that visit.";
        }

        if (visit.ContinuedIn.Count > 0)
        {
            yield return "Some samples arrived after the end, and are not in these figures. "
                + $"They are in session {string.Join(" and ", visit.ContinuedIn)}.";
        }
    }

    private string Mvc(ChannelStatus channel)
    {
        var origin = channel switch
        {
            { CalibratedAt: { } at } when at < _status.OpenedAt => $"measured {visit.Zone.Text(at)}",
            _ => channel.MvcSource,
        };
        return channel.Mvc is null ? Figures.Unknown : $"{Amplitude(channel.Mvc, channel.Unit)} ({origin})";
    }

    private string Signed(VisitNote note) =>
        visit.Zone.Text(note.At) + (note.Author is null ? "" : $", {note.Author}") + (note.IsCorrected ? " (corrected)" : "");
}
