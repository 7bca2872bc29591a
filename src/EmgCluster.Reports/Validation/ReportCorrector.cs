using EmgCluster.Analysis;
using EmgCluster.Analysis.Lab;
using EmgCluster.Recordings;
using static System.FormattableString;

namespace EmgCluster.Reports.Validation;

/// <summary>
/// Makes a report anew from a person's marks. A mark that is the detector's own keeps the detector's figures, to the last digit.
/// </summary>
internal sealed class ReportCorrector(MarkSet marks)
{
    /// <summary>A time that a spreadsheet rounded to the millisecond is still the same time.</summary>
    private const double SameSeconds = 0.00051;

    /// <param name="detected">A report on the first channels of <paramref name="selected"/>, in their order.</param>
    /// <exception cref="RecordingException">The marks cannot be those of this recording.</exception>
    public AnalysisReport Correct(AnalysisReport detected, Recording selected, CancellationToken cancellation)
    {
        var notes = marks.Check(selected.Channels);
        var record = new MarkCorrection(marks.Source, marks.Author, detected.Marks?.Channels ?? []);
        var channels = detected.Channels.ToList();
        foreach (var (i, info) in selected.Channels.Take(channels.Count).Index())
        {
            if (marks.On(info) is not { } given)
            {
                continue;
            }

            var found = channels[i].Contractions;
            var twins = given.ConvertAll(mark => TwinOf(mark, found));
            var kept = twins.Count(twin => twin is not null);
            var added = given.Count(mark => !found.Any(contraction => Overlap(mark, contraction)));
            record = record with
            {
                Channels = [.. record.Channels.Union([info.Name])],
                Kept = record.Kept + kept,
                Changed = record.Changed + given.Count - kept - added,
                Added = record.Added + added,
                Removed = record.Removed + found.Count(contraction => !given.Exists(mark => Overlap(mark, contraction))),
            };
            if (kept < given.Count || kept < found.Count)
            {
                var settings = RecordingAnalyzer.SettingsFor(info, detected.Settings);
                channels[i] = Measure(selected, i, settings, [.. given.Zip(twins)], cancellation);
            }
        }

        var methods = AnalysisReport.Create(detected.Settings, channels).Methods;
        return detected with
        {
            Channels = channels,
            Marks = record,
            Notes = [.. detected.Notes, .. notes],
            Methods = $"{methods} {Describe(record)}",
        };
    }

    private static string Describe(MarkCorrection record) =>
        $"The contractions of {Wording.Count(record.Channels.Count, "channel")} were then reviewed "
        + Invariant($"({record.Kept} kept, {record.Changed} changed, {record.Added} added and {record.Removed} removed), ")
        + "and the figures were computed from the corrected marks.";

    private static ContractionReport? TwinOf(CorrectedMark mark, IReadOnlyList<ContractionReport> found) =>
        found.FirstOrDefault(contraction =>
            Math.Abs(contraction.StartSeconds - mark.StartSeconds) < SameSeconds
            && Math.Abs(contraction.EndSeconds - mark.EndSeconds) < SameSeconds
            && contraction.Minor == (mark.Minor ?? contraction.Minor));

    private static bool Overlap(CorrectedMark mark, ContractionReport contraction) =>
        mark.StartSeconds < contraction.EndSeconds && contraction.StartSeconds < mark.EndSeconds;

    private static ChannelReport Measure(
        Recording selected, int index, AnalysisSettings settings, List<(CorrectedMark Mark, ContractionReport? Twin)> given,
        CancellationToken cancellation)
    {
        var info = selected.Channels[index];
        long Sample(double seconds) => (long)Math.Round(seconds * info.Rate);

        var entries = given.ConvertAll(entry => (
            Span: new SampleSpan(
                Sample(entry.Twin?.StartSeconds ?? entry.Mark.StartSeconds), Sample(entry.Twin?.EndSeconds ?? entry.Mark.EndSeconds)),
            IsMinor: entry.Twin?.Minor ?? entry.Mark.Minor == true,
            entry.Twin));

        // Under a published detector all that is found counts. Here the marks say what is minor, and what a session set aside stays so.
        var asMarked = settings with { Detector = DetectorKind.Peak };
        var aside = entries.Where(entry => entry.Twin is { Minor: false, IsCounted: false }).Select(entry => entry.Span).ToList();
        ChannelReport Build(bool minor)
        {
            var pipeline =
                ChannelPipeline.ForSpans(info.Rate, asMarked, entries.Where(entry => entry.IsMinor == minor).Select(entry => entry.Span));
            var collector = new FindingCollector();
            foreach (var block in selected.Read([index]))
            {
                cancellation.ThrowIfCancellationRequested();
                pipeline.Process(block[0], collector);
            }

            pipeline.Complete(collector);
            return ChannelReport.Build(info.Name, info.Unit, info.Rate, info.SampleCount, asMarked, collector.Findings, aside);
        }

        var report = Build(minor: false);
        var newlyMinor = entries.Exists(entry => entry is { IsMinor: true, Twin: null }) ? Build(minor: true).Contractions : [];
        var measured = report.Contractions.Concat(newlyMinor.Select(found => found with { Minor = true, IsGood = false }))
            .ToDictionary(found => Sample(found.StartSeconds));
        var contractions = entries.ConvertAll(entry => entry.Twin ?? measured[entry.Span.Start]);
        return report with
        {
            Contractions = contractions,
            MinorCount = contractions.Count(contraction => contraction.Minor),
            GoodCount = contractions.Count(contraction => contraction.IsGood),
            MvcCount = report.MvcCount is null
                ? null
                : contractions.Count(contraction => contraction is { IsCounted: true, MeetsMvc: true }),
        };
    }
}
