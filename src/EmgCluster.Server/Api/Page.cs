namespace EmgCluster.Server.Api;

/// <summary>Part of a list.</summary>
/// <param name="Next">The <c>cursor</c> that gives the next page; null on the last.</param>
internal sealed record Page<T>(IReadOnlyList<T> Items, string? Next) : IPage
{
    IEnumerable<object?> IPage.All => Items.Cast<object?>();
}

/// <summary>A page of any kind of item.</summary>
internal interface IPage
{
    IEnumerable<object?> All { get; }
}

internal static class Page
{
    public const int DefaultLimit = 100;
    public const int LargestLimit = 1000;

    /// <param name="read">Reads at most the given number of rows.</param>
    public static async Task<Page<TItem>> Of<TRow, TItem>(
        int limit,
        Func<int, Task<List<TRow>>> read,
        Func<TRow, string> cursorOf,
        Func<TRow, TItem> describe)
    {
        Require.Within(nameof(limit), limit, 1, LargestLimit);
        var rows = await read(limit + 1);
        return new Page<TItem>([.. rows.Take(limit).Select(describe)], rows.Count > limit ? cursorOf(rows[limit - 1]) : null);
    }
}
