using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CsCheck;
using EmgCluster.Reports.Html;
using EmgCluster.Reports.Tables;
using EmgCluster.Server.Review;
using EmgCluster.Server.Sessions;
using EmgCluster.Server.Wards.Control;
using EmgCluster.Sessions.Views;
using Microsoft.VisualBasic.FileIO;

namespace EmgCluster.Sessions.Tests.Views;

public class OneSetOfFiguresTests
{
    private static readonly float[][] Pieces = [Signals.Rest, Signals.Strong, Signals.Weak, Signals.Repetitions(2, 0.5), Signals.ElectrodeOff];

    private static readonly Gen<Prescription?> Prescriptions = Gen.Select(Gen.Int[1, 8], OneOf<double?>(null, 20, 60), OneOf<double?>(null, 1, 3))
        .Select((count, percent, hold) => new Prescription { Sets = 1, Repetitions = count, MvcPercent = percent, HoldSeconds = hold })
        .Null(0.2);

    private static readonly Gen<double?> Mvcs = OneOf<double?>(null, 100, Signals.Mvc, 3000);

    private static readonly Gen<Action<Visit>> WhileOpen = Gen.Frequency(
        (6, Gen.Select(Gen.Int[0, Pieces.Length - 1], Gen.Bool, (piece, isOneSided) => Step(visit => visit.Play(Pieces[piece], isOneSided ? Quiet(piece) : Pieces[piece])))),
        (2, Gen.Int[0, 20].Select(seconds => Step(visit => Restart(visit, seconds)))),
        (2, Gen.Select(Mvcs, OneOf<bool?>(null, true, false), (mvc, restart) => Step(visit => Calibrate(visit, mvc, restart)))),
        (2, Prescriptions.Select(prescription => Step(visit => visit.Change(plan => plan with { Prescription = prescription })))),
        (1, Mvcs.Select(mvc => Step(visit => visit.Change(plan => plan with { Channels = Visit.Quadriceps(mvc) })))),
        (1, Gen.Const(Step(visit => visit.Change(plan => plan with { Channels = [plan.Channels[0], plan.Channels[1] with { Prescribed = false }] })))),
        (1, Gen.Const(Step(visit => visit.Do(SessionSteering.RestartCount)))),
        (1, Gen.Const(Step(visit => visit.Reload()))));

    private static readonly Gen<Action<Visit>> Afterwards = Gen.OneOf(
        Mvcs.Select(mvc => Step(visit => Correct(visit, setup => setup with { Calibration = mvc is null ? null : new(mvc.Value, null, Visit.Device, "uV", Visit.Rate, default, "s0") }))),
        OneOf<string?>(null, "Biceps").Select(muscle => Step(visit => Correct(visit, setup => setup.Channel == "b" ? setup with { Muscle = muscle } : setup))),
        Gen.Const(Step(visit => visit.Reload())));

    [Fact]
    public void Status_report_print_and_exports_agree_after_any_history()
    {
        var histories = Gen.Select(Prescriptions, WhileOpen.Array[1, 9], Afterwards.Array[0, 3]);
        foreach (var seed in Enumerable.Range(1, 60))
        {
            var (prescription, open, afterwards) = histories.Generate(new PCG(1, (ulong)seed), null, out _);
            var visit = new Visit(new SessionPlan { Channels = Visit.Quadriceps(), Prescription = prescription }.WithTargets());
            foreach (var step in open.Append(Step(ended => ended.End())).Concat(afterwards))
            {
                step(visit);
                AssertAgree(visit, seed);
            }
        }
    }

    private static void AssertAgree(Visit visit, int seed)
    {
        var status = visit.Status;
        var report = new SessionReport(visit.Session, visit.Report, SessionOverview.Of(visit.Session, status, visit.Events));
        var totals = Table(SessionTables.Of(ReportTables.Channels, report));
        var contractions = Table(SessionTables.Of(ReportTables.Contractions, report));
        using var body = new MemoryStream();
        Assert.True(ReportJson.WriteAsync(body, report, indented: false).IsCompletedSuccessfully);
        var json = JsonNode.Parse(body.ToArray())!;
        Assert.Equal(status.Channels.Count, report.Overview.Rows.Count);
        foreach (var (channel, row) in status.Channels.Zip(report.Overview.Rows))
        {
            var parts = row.Parts.Select(part => report.Report.Channels[part]).ToList();
            var names = parts.ConvertAll(part => part.Name);
            var listed = contractions.FindAll(cells => names.Contains(cells["channel"]));
            var expected = (seed, channel.Repetitions ?? 0, channel.GoodRepetitions ?? 0);
            Assert.Equal(expected, (seed, parts.Sum(part => part.ContractionCount), parts.Sum(part => part.GoodCount)));
            Assert.Equal(expected, (seed, parts.Sum(part => part.Contractions.Count(found => found.IsCounted)), parts.Sum(part => part.Contractions.Count(found => found.IsGood))));
            Assert.Equal(expected, (seed, Sum("contraction_count"), Sum("good_count")));
            Assert.Equal(expected, (seed, listed.Count(cells => IsFalse(cells["minor"]) && IsFalse(cells["calibration"]) && cells["set_aside"] == ""), listed.Count(cells => !IsFalse(cells["is_good"]))));
            Assert.True(channel.ContractionCount >= (channel.Repetitions ?? 0));

            int Sum(string column) => totals.Where(cells => names.Contains(cells["channel"])).Sum(cells => int.Parse(cells[column], CultureInfo.InvariantCulture));
        }

        Assert.Equal(status.Progress?.Outcome, (string?)json["session"]!["status"]!["progress"]?["outcome"]);
        AssertPrinted(report, status);

        var before = StoredJson.Write(status);
        visit.Reload();
        Assert.Equal(before, StoredJson.Write(visit.Status));
    }

    private static void AssertPrinted(SessionReport report, SessionStatus status)
    {
        var visit = new Server.Visits.Visit(status, "North", "Bed 1", new Server.Visits.LocalZone(TimeZoneInfo.Utc));
        var html = Server.Visits.VisitPage.Build(visit, HtmlReport.Appendix(null, report.Report, CancellationToken.None), isReanalysis: false);
        var text = Regex.Replace(html, @"(<[^>]*>|\s)+", " ");
        var outcome = status.Progress switch
        {
            null => null,
            { Outcome: "unscored" } => "Unscored",
            var scored => $"{scored.Outcome switch { "met" => "Met", "notMet" => "Not met", _ => "Under way" }}: {scored.Good} good of {scored.Prescribed} prescribed, {scored.Done} done",
        };
        Assert.Contains(outcome is null ? "" : $"Outcome {outcome}", text, StringComparison.Ordinal);
        Assert.Equal(outcome is not (null or "Unscored"), text.Contains(" good of ", StringComparison.Ordinal));
        Assert.All(visit.Muscles.Where(muscle => muscle.Repetitions is not null), muscle =>
            Assert.Contains($"{Server.Visits.Wording.Muscle(muscle)} {muscle.Repetitions} {muscle.Progress?.Good}".TrimEnd(), text, StringComparison.Ordinal));
    }

    private static Gen<T> OneOf<T>(params T[] values) => Gen.Int[0, values.Length - 1].Select(place => values[place]);

    private static Action<Visit> Step(Action<Visit> step) => step;

    private static float[] Quiet(int piece) => [.. Enumerable.Range(0, Pieces[piece].Length).Select(i => Signals.Rest[i % Signals.Rest.Length])];

    private static void Restart(Visit visit, int seconds)
    {
        visit.EndStream();
        visit.Time.Advance(TimeSpan.FromSeconds(seconds));
    }

    private static void Calibrate(Visit visit, double? mvc, bool? restartCount)
    {
        visit.Play(Signals.Rest);
        visit.Calibrate(Signals.Efforts, mvc, restartCount);
    }

    private static void Correct(Visit visit, Func<ChannelSetup, ChannelSetup> edit) => visit.Change(plan => Corrections.KeepingScope(
        plan, plan with { Channels = [.. plan.Channels.Select(edit)] }, ReportedChannel.Of(visit.Session).Select(channel => channel.Series.Id)));

    private static bool IsFalse(string cell) => cell.Equals("false", StringComparison.OrdinalIgnoreCase);

    private static List<Dictionary<string, string>> Table(string csv)
    {
        using var parser = new TextFieldParser(new StringReader(csv)) { Delimiters = [","] };
        var header = parser.ReadFields()!;
        var rows = new List<Dictionary<string, string>>();
        while (parser.ReadFields() is { } cells)
        {
            rows.Add(header.Zip(cells).ToDictionary());
        }

        return rows;
    }
}
