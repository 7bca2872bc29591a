using System.Globalization;
using System.Text.RegularExpressions;
using EmgCluster.Server.Sessions;

namespace EmgCluster.Server.Review;

/// <summary>Says whose an export is, when it was taken, and of which muscles.</summary>
internal static partial class ExportLabels
{
    private const int MostMusclesNamed = 3;
    private const int LongestPart = 40;

    public static IReadOnlyList<string> Columns { get; } = ["session", "person", "started_at"];

    /// <summary>
    /// Such as <c>P017_2026-01-31T0930Z_Quadriceps-left_session-ID</c>.
    /// Only ASCII letters and digits of what people typed reach the header.
    /// </summary>
    public static string FileName(SessionReport report)
    {
        var overview = report.Overview;
        var muscles = overview.Rows.Where(row => row.Muscle is not null).Select(row => $"{row.Muscle} {row.Side}").Distinct().ToList();
        string[] parts =
        [
            overview.Person ?? "unassigned",
            overview.ZeroAt.UtcDateTime.ToString("yyyy-MM-dd'T'HHmm'Z'", CultureInfo.InvariantCulture),
            .. muscles.Take(MostMusclesNamed),
            muscles.Count > MostMusclesNamed ? "and more" : "",
        ];
        var plain = parts
            .Select(part => NotPlain().Replace(part, "-").Trim('-'))
            .Where(part => part.Length > 0)
            .Select(part => part[..Math.Min(part.Length, LongestPart)]);
        return $"{string.Join('_', plain)}_session-{overview.Id}";
    }

    /// <summary>A value for each of <see cref="Columns"/>.</summary>
    public static string?[] Of(SessionReport report) =>
    [
        report.Overview.Id,
        report.Overview.Person,
        report.Overview.ZeroAt.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture),
    ];

    /// <summary>The samples' own columns keep their channels' names, so one more says which muscle each is.</summary>
    public static KeyValuePair<string, string?>[] OfSamples(SessionReport report)
    {
        var muscles = report.Overview.Rows
            .Where(row => row.Muscle is not null)
            .Select(row => $"{row.Name} = {row.Muscle} {row.Side}".TrimEnd());
        return [.. Columns.Zip(Of(report), KeyValuePair.Create), new("muscles", string.Join(" | ", muscles))];
    }

    [GeneratedRegex("[^A-Za-z0-9]+")]
    private static partial Regex NotPlain();
}
