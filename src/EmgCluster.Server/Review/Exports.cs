using System.Text;
using EmgCluster.Recordings;
using EmgCluster.Reports.Tables;
using EmgCluster.Server.Api;
using EmgCluster.Server.Sessions;
using EmgCluster.Server.Visits;
using EmgCluster.Server.Visits.Fhir;
using EmgCluster.Storage.Samples;
using Microsoft.AspNetCore.Http;

namespace EmgCluster.Server.Review;

/// <summary>A session as a file. The file's name and its content both say whose it is, when it was taken, and of which muscles.</summary>
internal sealed class Exports(SessionReporter reporter, VisitReader visits, SampleLog log, TimeProvider clock)
{
    private const string Csv = "text/csv; charset=utf-8";
    private const string Binary = "application/octet-stream";
    private const string Samples = "samples";
    private const string Markers = "markers";

    public async Task<IResult> Export(
        SessionRecord session,
        string format,
        string? table,
        string? analysis,
        LocalZone zone,
        CancellationToken cancellation)
    {
        var chosen = ReportTables.All.FirstOrDefault(each => each.Name == (table ?? ReportTables.Contractions.Name));
        Require.That(format is "csv" or "json" or "edf" or "bdf" or "fhir", "format must be csv, json, edf, bdf or fhir.");
        Require.That(
            analysis is null || format != "fhir",
            "A FHIR document has the scores, which rest on the original analysis. Leave out analysis.");
        Require.That(table is null || format == "csv", "Only csv has a choice of table.");
        Require.That(
            chosen is not null || table is Samples or Markers,
            $"table must be {string.Join(", ", ReportTables.All.Select(each => each.Name))}, {Markers} or {Samples}.");

        var report = await reporter.ReportAsync(session, analysis);
        var name = ExportLabels.FileName(report);
        if (format == "fhir")
        {
            var visit = await visits.ReadAsync(session.Id, zone, report.Overview.Status);
            return TypedResults.Bytes(VisitBundle.ToJson(visit, clock.GetUtcNow()), VisitBundle.MediaType, $"{name}.fhir.json");
        }

        if (format is "edf" or "bdf" || table == Samples)
        {
            var recording = SessionRecording.Aligned(report.Session, log, report.Overview.Markers);
            var labels = new EdfOptions { PatientCode = session.Person, Labels = [.. recording.Rows.Select(row => row.Label)] };
            return format switch
            {
                "edf" => TypedResults.Stream(body => EdfWriter.WriteAsync(recording, body, labels, cancellation), Binary, $"{name}.edf"),
                "bdf" => TypedResults.Stream(body => EdfWriter.WriteBdfAsync(recording, body, labels, cancellation), Binary, $"{name}.bdf"),
                _ => TypedResults.Stream(
                    body => CsvWriter.WriteAsync(recording, body, ExportLabels.OfSamples(report), cancellation),
                    Csv,
                    $"{name}-{Samples}.csv"),
            };
        }

        if (format == "json")
        {
            return TypedResults.Stream(body => ReportJson.WriteAsync(body, report, indented: true), "application/json", $"{name}.json");
        }

        var csv = chosen is null ? SessionTables.Markers(report) : SessionTables.Of(chosen, report);
        return TypedResults.Bytes(Encoding.UTF8.GetBytes(csv), Csv, $"{name}-{chosen?.Name ?? Markers}.csv");
    }
}
