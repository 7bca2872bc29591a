using EmgCluster.Sessions.Scoring;
using static System.FormattableString;

namespace EmgCluster.Sessions.Views;

/// <summary>Builds a session's report from its findings, with the code that builds a file's and the judgements of its status.</summary>
internal static class ReportView
{
    /// <param name="events">All of the session's. The status does not keep what only a report lists.</param>
    public static AnalysisReport Of(Session session, IEnumerable<SessionEvent> events)
    {
        var findings = FindingsOf(events);
        var channels = ReportedChannel
            .Of(session)
            .ConvertAll(channel => Of(session, channel, findings[(channel.Track.Number, channel.OwnName)]));
        return AnalysisReport.Create(SettingsOf(session), channels, [.. ReportNotes.Of(session)]);
    }

    /// <summary>
    /// A further analysis of the session's tracks, put on its clock. What it found outside the exercise was marked as a calibration's.
    /// </summary>
    public static AnalysisReport Placed(Session session, AnalysisReport analysis) => analysis with
    {
        Channels = [.. analysis.Channels.Zip(ReportedChannel.Of(session), (report, channel) =>
        {
            var phases = session.Scores.PhasesOf(channel.Track);
            ContractionReport Named(ContractionReport found)
            {
                var kind = phases.KindOf((long)(found.StartSeconds * report.Rate), (long)(found.EndSeconds * report.Rate));
                return found.Calibration
                    ? JudgedChannel.SetAside(found, JsonName.Of(kind == PhaseKind.Exercise ? PhaseKind.Pause : kind))
                    : found;
            }

            var placed = report with
            {
                OffsetSeconds = session.Clock.OffsetOf(channel.Track),
                Contractions = [.. report.Contractions.Select(Named)],
            };
            return WithNotes(placed, report);
        })],
    };

    public static ILookup<(int?, string?), Finding> FindingsOf(IEnumerable<SessionEvent> events) => events
        .Select(lasting => (Channel: (lasting.Track, lasting.Channel), Finding: FindingEvents.Counted(lasting)))
        .Where(found => found.Finding is not null)
        .ToLookup(found => found.Channel, found => found.Finding!);

    /// <summary>
    /// The settings that give this report from the session's samples: each channel's references stand under its reported name.
    /// </summary>
    public static AnalysisSettings SettingsOf(Session session)
    {
        var plan = session.Record.Plan;
        return ReportedChannel
            .Of(session)
            .Aggregate(plan.Settings, (settings, channel) =>
                plan.SettingsFor(channel.Track.Device).Channels?.GetValueOrDefault(channel.OwnName) is { } own
                    ? settings.WithChannel(channel.Name, own)
                    : settings);
    }

    private static ChannelReport Of(Session session, ReportedChannel channel, IEnumerable<Finding> findings)
    {
        var track = channel.Track;
        var score = session.Scores.Channel(track.Number, channel.OwnName);
        var judged = session.Scores.Judged(score);
        var contractions = findings.OfType<Contraction>().OrderBy(found => found.Start).ToList();
        var reasons = contractions.ConvertAll(found => judged.WhyAside(found.Start, found.End));
        var aside = contractions.Where((_, i) => reasons[i] is not null).Select(found => new SampleSpan(found.Start, found.End)).ToList();
        var shown = InExercise(findings, session.Scores.PhasesOf(track), judged.Settings, track.Format.Rate);
        var built = ChannelReport.Build(
            channel.OwnName,
            channel.Series.Unit,
            track.Format.Rate,
            track.Length,
            judged.Settings,
            shown,
            aside);
        var isJudged = judged.GoodReason is null;
        var report = built with
        {
            Name = channel.Name,
            OffsetSeconds = session.Clock.OffsetOf(track),
            GoodCount = judged.GoodCount ?? 0,
            MvcCount = isJudged ? built.MvcCount : null,
            DurationCount = isJudged ? built.DurationCount : null,
            Contractions =
            [
                .. built.Contractions.Zip(reasons, (found, reason) =>
                    reason is null ? judged.WithGoodness(found) : JudgedChannel.SetAside(found, reason)),
            ],
        };
        return WithNotes(report, built);
    }

    /// <summary>The findings, with only the repetitions and alerts of the exercise, each against the baseline of its own phase.</summary>
    private static IEnumerable<Finding> InExercise(
        IEnumerable<Finding> findings,
        TrackPhases phases,
        AnalysisSettings settings,
        double rate)
    {
        var fatigue = new FatigueBaseline(rate);
        foreach (var finding in findings)
        {
            if (finding is not (Repetition or FatigueAlert))
            {
                yield return finding;
            }
            else if (fatigue.Add(finding, phases, settings) is var shown && fatigue.IsInExercise)
            {
                yield return shown;
            }
        }
    }

    /// <param name="built">The report before anything in it was set aside.</param>
    private static ChannelReport WithNotes(ChannelReport report, ChannelReport built)
    {
        var aside = report.Contractions.Select(found => found.SetAside).OfType<string>().ToList();
        if (aside.Count == 0)
        {
            return report;
        }

        var poor = aside.Count(reason => reason == JudgedChannel.PoorSignal);
        var efforts = report.Contractions.Count(found => found.Calibration);
        string?[] notes =
        [
            .. built.Notes.Where(note => !note.StartsWith("The efforts made for calibration", StringComparison.Ordinal)),
            efforts > 0 ? Invariant($"The efforts made for calibration ({efforts}) are left out of the counts and trends.") : null,
            aside.Count > poor
                ? Invariant($"The contractions made outside the exercise ({aside.Count - poor}) are left out of the counts and trends.")
                : null,
            poor > 0
                ? Invariant($"The contractions found while the signal was poor ({poor}) are left out of the counts and trends.")
                : null,
        ];
        return report with { Notes = [.. notes.OfType<string>().Distinct()] };
    }
}
