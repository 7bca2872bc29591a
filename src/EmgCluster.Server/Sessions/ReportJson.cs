using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using EmgCluster.Analysis;
using EmgCluster.Server.Api;

namespace EmgCluster.Server.Sessions;

/// <summary>
/// A session's report in the shape of <c>emg analyze --json</c>, with the overview as <c>session</c>. The channels are written as they
/// are sent, since a day of one is over 20 MB of JSON.
/// </summary>
internal static class ReportJson
{
    private static readonly JsonSerializerOptions Compact = new(AnalysisJson.Options)
    {
        TypeInfoResolver = JsonTypeInfoResolver.Combine(AnalysisJson.Resolver, new DefaultJsonTypeInfoResolver()),
    };

    private static readonly JsonSerializerOptions Indented = new(Compact) { WriteIndented = true, NewLine = "\n" };

    public static Task WriteAsync(Stream body, SessionReport report, bool indented)
    {
        var fields = new OrderedDictionary<string, object?>();
        foreach (var field in JsonSerializer.SerializeToElement(report.Report with { Channels = [] }, Compact).EnumerateObject())
        {
            fields[field.Name] = field.Value;
        }

        fields["channels"] = report.Report.Channels.ToList();
        fields["programme"] = JsonSerializer.SerializeToElement(report.Overview.Status?.Programme, ApiJson.Options);
        fields["session"] = JsonSerializer.SerializeToElement(report.Overview, ApiJson.Options);
        return JsonSerializer.SerializeAsync(body, fields, indented ? Indented : Compact);
    }
}
