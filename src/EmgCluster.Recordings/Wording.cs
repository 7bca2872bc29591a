namespace EmgCluster.Recordings;

internal static class Wording
{
    /// <summary>"1 row", "2 rows".</summary>
    public static string Count(long count, string noun) => FormattableString.Invariant($"{count} {noun}{(count == 1 ? "" : "s")}");
}
