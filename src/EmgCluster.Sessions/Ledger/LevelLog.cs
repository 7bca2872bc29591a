namespace EmgCluster.Sessions.Ledger;

/// <summary>One channel's <see cref="LevelPoint"/>s within a track, in pages, so that a gap takes no memory.</summary>
internal sealed class LevelLog
{
    private const int PageLength = 256;

    /// <summary>Released pages are used again, up to a few minutes' worth, since they are old garbage that is seldom collected.</summary>
    private const int MostSparePages = 16;

    private readonly Dictionary<long, LevelPoint[]> _pages = [];
    private readonly Stack<LevelPoint[]> _spare = new();

    /// <summary>The pages before this one have been released.</summary>
    private long _firstPage;

    /// <summary>The number just past the last point.</summary>
    public long End { get; private set; }

    public void Add(LevelRun run)
    {
        for (var i = 0; i < run.Points.Length; i++)
        {
            var (number, place) = Math.DivRem(run.First + i, PageLength);
            if (!_pages.TryGetValue(number, out var page))
            {
                _pages[number] = page = _spare.TryPop(out var spare) ? spare : new LevelPoint[PageLength];
                Array.Fill(page, LevelPoint.Unknown);
            }

            page[place] = new LevelPoint(run.Points[i]);
        }

        End = Math.Max(End, run.First + run.Points.Length);
    }

    /// <summary>Copies the points that it has, from number <paramref name="first"/> on, and leaves the other places as they are.</summary>
    /// <exception cref="PastReleasedException">Some of them have been released.</exception>
    public void CopyTo(long first, Span<LevelPoint> points)
    {
        var end = Math.Min(End, first + points.Length);
        if (end > 0)
        {
            RequireFrom(first);
        }

        for (var at = Math.Max(0, first); at < end;)
        {
            var (number, place) = Math.DivRem(at, PageLength);
            var count = (int)Math.Min(PageLength - place, end - at);
            if (_pages.TryGetValue(number, out var page))
            {
                page.AsSpan((int)place, count).CopyTo(points[(int)(at - first)..]);
            }

            at += count;
        }
    }

    /// <exception cref="PastReleasedException">A point from this number on has been released.</exception>
    public void RequireFrom(long first)
    {
        if (Math.Max(0, first) / PageLength < _firstPage)
        {
            throw new PastReleasedException();
        }
    }

    /// <summary>Lets go of the whole pages before this point.</summary>
    public void ReleaseBefore(long point)
    {
        for (; _firstPage < Math.Min(point, End) / PageLength; _firstPage++)
        {
            if (_pages.Remove(_firstPage, out var page) && _spare.Count < MostSparePages)
            {
                _spare.Push(page);
            }
        }
    }
}
