using System.Globalization;
using System.Text;
using EmgCluster.Analysis;
using EmgCluster.Contracts;
using EmgCluster.Recordings;
using EmgCluster.Reports.Folders;
using EmgCluster.Reports.Studies;
using EmgCluster.Server.Review;
using EmgCluster.Server.Sessions;
using EmgCluster.Sessions.Views;
using EmgCluster.Storage.Samples;
using EmgCluster.Storage.Sessions;

namespace EmgCluster.Server.Lab;

/// <summary>A closed session as a trial of its study.</summary>
/// <param name="Number">Its place among its person's sessions of that condition, from 1.</param>
internal sealed record StudyTrial(SessionRecord Session, string Condition, int Number)
{
    public IReadOnlyList<string> Place => [Session.Person ?? "", Condition, Number.ToString(CultureInfo.InvariantCulture)];

    public bool IsOf(string condition) => Condition.Equals(condition, StringComparison.OrdinalIgnoreCase);
}

/// <summary>Gives a study's sessions the tables that <c>emg analyze --layout</c> gives a folder. It holds one session at a time.</summary>
internal sealed class WardStudy(
    SessionStore sessions, EventStore events, AnalysisStore analyses, SessionReporter reporter, SampleLog log, ReviewQueue queue)
{
    public const string Summary = "summary";

    private static readonly string[] Fields = [StudyDesign.Person, StudyDesign.Condition, StudyDesign.Trial];

    public static IReadOnlyList<string> TableNames { get; } =
        [Summary, AnalyzedFile.Trials.Name, .. AnalyzedFile.Tables.Select(table => table.Name)];

    /// <summary>By person, and then by time.</summary>
    public async Task<List<StudyTrial>> TrialsOf(string ward)
    {
        var closed = await sessions.ListAsync(new SessionFilter { Wards = [ward], Closed = true }, int.MaxValue);
        var counts = new Dictionary<(string? Person, string Condition), int>();
        List<StudyTrial> trials = [];
        foreach (var session in closed.OrderBy(session => session.Person, StringComparer.Ordinal).ThenBy(session => session.OpenedAt))
        {
            var condition = await ConditionOf(session);
            var key = (session.Person, condition);
            var number = counts.GetValueOrDefault(key) + 1;
            counts[key] = number;
            trials.Add(new StudyTrial(session, condition, number));
        }

        return trials;
    }

    /// <param name="mvcFrom">The condition that holds each person's maximal efforts; null leaves each session its own MVC.</param>
    public async Task Write(List<StudyTrial> trials, string name, string? mvcFrom, Stream output, CancellationToken cancellation)
    {
        var table = AnalyzedFile.Tables.FirstOrDefault(each => each.Name == name) ?? AnalyzedFile.Trials;
        var summary = name == Summary ? new StudySummary(Fields, table.Columns) : null;
        var text = summary is null ? new CsvTable().Row(StudyDesign.After(["file", .. table.Columns], Fields)) : new CsvTable();
        foreach (var person in trials.GroupBy(trial => trial.Session.Person))
        {
            var mvc = mvcFrom is null
                ? null
                : await MvcOf(person.Where(trial => person.Key is not null && trial.IsOf(mvcFrom)), cancellation);
            foreach (var trial in person)
            {
                var file = await Load(trial.Session, withAmplitudes: table == AnalyzedFile.Trials, cancellation);
                var rows = table.Rows(mvc is null ? file : file with { Report = Against(mvc, file.Report) });
                if (summary is not null)
                {
                    summary.Add(trial.Place, rows);
                }
                else
                {
                    foreach (var row in rows)
                    {
                        text.Row([trial.Session.Id, .. row, .. trial.Place]);
                    }
                }

                await text.FlushAsync(output, cancellation);
            }
        }

        await text.FlushAsync(output, cancellation);
        await output.WriteAsync(Encoding.UTF8.GetBytes(summary?.ToCsv() ?? ""), cancellation);
    }

    private static ChannelInfo InfoOf(ChannelReport channel) =>
        new(channel.Name, channel.Unit, channel.Rate, channel.SampleCount, ChannelKind.Emg);

    /// <summary>
    /// The report with its percentages taken of a person's MVCs. Whether a contraction was good stays as the session judged it.
    /// </summary>
    private static AnalysisReport Against(PersonMvc mvc, AnalysisReport report) => report with
    {
        Channels = [.. report.Channels.Select(channel =>
        {
            var value = mvc.Of(InfoOf(channel), []);
            return channel with
            {
                Mvc = value is null ? null : new MvcReference(value.Value, MvcSource.Measured),
                Contractions = [.. channel.Contractions.Select(found => found with { MvcPercent = 100 * found.PeakAmplitude / value })],
            };
        })],
    };

    /// <summary>That of its last marker such as "condition: walk", or else its programme's name.</summary>
    private async Task<string> ConditionOf(SessionRecord session)
    {
        var markers = await events.PageAsync(session.Id, 0, int.MaxValue, SessionEventTypes.Marker);
        var named = markers.Select(marker => marker.Message!.Split([':', '='], 2, StringSplitOptions.TrimEntries))
            .LastOrDefault(parts => parts is [var field, _] && field.Equals(StudyDesign.Condition, StringComparison.OrdinalIgnoreCase));
        return named?[1] ?? session.Plan.Programme?.Name ?? "";
    }

    private async Task<PersonMvc> MvcOf(IEnumerable<StudyTrial> efforts, CancellationToken cancellation)
    {
        List<(ChannelInfo, double?)> peaks = [];
        foreach (var trial in efforts)
        {
            var file = await Load(trial.Session, withAmplitudes: true, cancellation, withCalibration: true);
            peaks.AddRange(file.Report.Channels.Select((channel, i) => (InfoOf(channel), file.Amplitudes?.Channels[i].Peak)));
        }

        return new PersonMvc(peaks, []);
    }

    /// <summary>
    /// A session's latest corrected analysis, or else its own, for the channels that had electrodes on, each under its muscle's name.
    /// </summary>
    /// <param name="withCalibration">Whether its efforts for a calibration are part of its amplitudes.</param>
    private async Task<AnalyzedFile> Load(
        SessionRecord session, bool withAmplitudes, CancellationToken cancellation, bool withCalibration = false)
    {
        var corrected = (await analyses.ListAsync(session.Id, null, int.MaxValue)).Find(analysis => analysis.Corrected);
        var (model, report, _) = await reporter.ReportAsync(session, corrected?.Id);
        var rows = SignalRow.Apart(session.Plan, ReportedChannel.Of(model)).FindAll(row => row.Length > 0);
        rows = rows.FindAll(row => session.Plan.Uses(row.Setup)) is [_, ..] used ? used : rows;
        var named = report with
        {
            Channels = rows.ConvertAll(row => report.Channels[row.Parts[0].Place] with { Name = row.Label ?? row.Setup.Channel }),
        };
        if (!withAmplitudes || SessionRecording.WhyNot(model.Tracks) is not null || rows.Exists(row => row.Length > SessionLab.MostSamples))
        {
            return new AnalyzedFile(named, []);
        }

        using var stored = SessionRecording.ByTrack(model, log, []);
        var recipe = TrialAmplitudes.RecipeFor(report.Settings, rows.ConvertAll(row => row.Name));
        var calibrations = withCalibration
            ? null
            : rows.ConvertAll(row => model.Scores.PhasesOf(row.Parts[0].Channel.Track).Calibrations.AsEnumerable());
        try
        {
            var amplitudes = await queue.Run(() => TrialAmplitudes.Measure(stored, recipe, cancellation, calibrations), cancellation);
            return new AnalyzedFile(named, [], amplitudes);
        }
        catch (Exception e) when (e is AnalysisException or RecordingException)
        {
            // The table is already on its way, and one session must not cost the study the rest of it.
            return new AnalyzedFile(named, []);
        }
    }
}
