using System.Text;
using EmgCluster.Analysis;
using EmgCluster.Recordings;
using EmgCluster.Reports.Tables;
using EmgCluster.Server.Api;
using EmgCluster.Server.Sessions;
using EmgCluster.Storage.Samples;
using EmgCluster.Storage.Sessions;
using Microsoft.AspNetCore.Http;

namespace EmgCluster.Server.Review;

/// <summary>A session as a file. The file is named for the session's id, so that no name of a person's choosing reaches a header.</summary>
internal sealed class Exports(SessionReporter reporter, TrackStore tracks, SampleLog log)
{
    private const string Csv = "text/csv; charset=utf-8", Samples = "samples";

    public async Task<IResult> Export(SessionRecord session, string format, string? table, string? analysis, CancellationToken cancellation)
    {
        Require.That(format is "csv" or "json" or "edf" or "bdf", "format must be csv, json, edf or bdf.");
        Require.That(table is null || format == "csv", "Only csv has a choice of table.");
        var name = $"session-{session.Id}";
        if (format is "edf" or "bdf" || table == Samples)
        {
            var recording = new SessionRecording(await tracks.OfSessionAsync(session.Id), log);
            Func<Recording, Stream, CancellationToken, Task> write = format switch { "edf" => EdfWriter.WriteAsync, "bdf" => EdfWriter.WriteBdfAsync, _ => CsvWriter.WriteAsync };
            return TypedResults.Stream(body => write(recording, body, cancellation), table is null ? "application/octet-stream" : Csv, table is null ? $"{name}.{format}" : $"{name}-{Samples}.csv");
        }

        var chosen = ReportTables.All.FirstOrDefault(each => each.Name == (table ?? ReportTables.Contractions.Name));
        Require.That(chosen is not null, $"table must be {string.Join(", ", ReportTables.All.Select(each => each.Name))} or {Samples}.");
        var report = await reporter.ReportAsync(session, analysis);
        return format == "json"
            ? TypedResults.Bytes(Json(report), "application/json", $"{name}.json")
            : TypedResults.Bytes(Encoding.UTF8.GetBytes(chosen.ToCsv(report)), Csv, $"{name}-{chosen.Name}.csv");
    }

    private static byte[] Json(AnalysisReport report)
    {
        using var json = new MemoryStream();
        AnalysisJson.Write(json, report);
        return json.ToArray();
    }
}
