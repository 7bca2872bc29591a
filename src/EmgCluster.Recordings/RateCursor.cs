namespace EmgCluster.Recordings;

/// <summary>
/// A pass over channels of one rate, in pieces of the caller's length.
/// Writers take one for each rate, so that no rate's samples wait in memory for another's.
/// </summary>
internal sealed class RateCursor : IDisposable
{
    private readonly IEnumerator<SampleBlock> _blocks;
    private readonly SampleBlock _piece;
    private int _length;
    private int _taken;

    public RateCursor(Recording recording, double rate, int[] channels)
    {
        Rate = rate;
        Channels = channels;
        _blocks = recording.Read(channels).GetEnumerator();
        _piece = new SampleBlock(channels.Length);
    }

    public double Rate { get; }

    /// <summary>Indices in the recording.</summary>
    public int[] Channels { get; }

    /// <summary>A cursor for each rate, in order of first use. Channels without a rate are left out.</summary>
    public static List<RateCursor> Over(Recording recording) =>
        [
            .. Enumerable.Range(0, recording.Channels.Count)
                .GroupBy(i => recording.Channels[i].Rate)
                .Where(group => group.Key > 0)
                .Select(group => new RateCursor(recording, group.Key, [.. group])),
        ];

    /// <summary>The next <paramref name="count"/> samples of each channel; fewer only of a channel that ends.</summary>
    public SampleBlock Take(int count)
    {
        for (var i = 0; i < Channels.Length; i++)
        {
            _piece.Resize(i, 0);
        }

        while (count > 0 && (_taken < _length || NextBlock()))
        {
            var step = Math.Min(count, _length - _taken);
            for (var i = 0; i < Channels.Length; i++)
            {
                var source = _blocks.Current[i];
                var part = source[Math.Min(_taken, source.Length)..Math.Min(_taken + step, source.Length)];
                part.CopyTo(_piece.Resize(i, _piece[i].Length + part.Length)[^part.Length..]);
            }

            _taken += step;
            count -= step;
        }

        return _piece;
    }

    public void Dispose() => _blocks.Dispose();

    private bool NextBlock()
    {
        var more = _blocks.MoveNext();
        _taken = 0;
        _length = more ? Enumerable.Range(0, Channels.Length).Max(i => _blocks.Current[i].Length) : 0;
        return more;
    }
}
