using EmgCluster.Recordings.Text.Timing;

namespace EmgCluster.Recordings;

/// <summary>Puts the next <paramref name="count"/> stored rows into the buffer of each column, from <paramref name="at"/> on.</summary>
internal delegate void RowReader(float[][] columns, int at, int count);

/// <summary>Channels that are stored together, and share their length and their gaps.</summary>
/// <param name="gaps">In order, each before a row that exists.</param>
/// <param name="open">Starts a pass over some of the group's columns.</param>
internal sealed class ChannelGroup(long rows, IReadOnlyList<RowGap> gaps, Func<int[], RowReader> open)
{
    public long SampleCount { get; } = rows + gaps.Sum(gap => gap.Missing);

    /// <summary>One pass over channels of any groups.</summary>
    public static IEnumerable<SampleBlock> Read(IReadOnlyList<(ChannelGroup Group, int Column)> channels)
    {
        var blockRows = Math.Clamp(RecordingLimits.BlockSamples / Math.Max(1, channels.Count), 16, 4096);
        var buffers = channels.Select(_ => new float[blockRows]).ToArray();
        var passes = Enumerable.Range(0, channels.Count).GroupBy(i => channels[i].Group)
            .Select(places => places.Key.Fill([.. places.Select(i => channels[i].Column)], [.. places.Select(i => buffers[i])]))
            .ToList();
        var block = new SampleBlock(channels.Count);
        var longest = channels.Select(channel => channel.Group.SampleCount).DefaultIfEmpty().Max();
        for (long start = 0; start < longest; start += blockRows)
        {
            passes.ForEach(pass => pass.MoveNext());
            for (var i = 0; i < channels.Count; i++)
            {
                var length = (int)Math.Clamp(channels[i].Group.SampleCount - start, 0, blockRows);
                buffers[i].AsSpan(0, length).CopyTo(block.Resize(i, length));
            }

            yield return block;
        }
    }

    /// <summary>Each step fills the buffers with the next samples, and gives their number.</summary>
    private IEnumerator<int> Fill(int[] columns, float[][] buffers)
    {
        var read = open(columns);
        long row = 0;
        long missing = 0;
        var gap = 0;
        for (var left = SampleCount; left > 0;)
        {
            var length = (int)Math.Min(buffers[0].Length, left);
            for (int at = 0, count; at < length; at += count)
            {
                if (missing == 0 && gap < gaps.Count && gaps[gap].Row == row)
                {
                    missing = gaps[gap++].Missing;
                }

                if (missing > 0)
                {
                    count = (int)Math.Min(length - at, missing);
                    Array.ForEach(buffers, buffer => buffer.AsSpan(at, count).Fill(float.NaN));
                    missing -= count;
                }
                else
                {
                    count = (int)Math.Min(length - at, (gap < gaps.Count ? gaps[gap].Row : rows) - row);
                    read(buffers, at, count);
                    row += count;
                }
            }

            left -= length;
            yield return length;
        }
    }
}
