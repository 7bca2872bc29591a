using EmgCluster.Sessions.Views;
using EmgCluster.Storage.Samples;

namespace EmgCluster.Server.Review;

/// <summary>A stretch of one channel, thinned for a plot. Point i covers the step from <c>startSeconds + i * stepSeconds</c>.</summary>
/// <param name="LengthSeconds">Of the whole channel.</param>
/// <param name="Min">The lowest sample of each step; null in a gap. Where a step is one sample, it equals <paramref name="Max"/>.</param>
internal sealed record SignalView(
    string Name,
    string? Unit,
    double Rate,
    double StartSeconds,
    double StepSeconds,
    double LengthSeconds,
    float?[] Min,
    float?[] Max)
{
    /// <summary>In samples. A time that falls on a sample is to take that sample, however its product with the rate rounds.</summary>
    private const double RoundingSlack = 1e-6;

    /// <summary>
    /// At most <paramref name="points"/> steps, each of a whole number of samples. What lies outside the channel is left off.
    /// </summary>
    public static async Task<SignalView> Read(
        SampleLog log,
        SignalRow row,
        double fromSeconds,
        double toSeconds,
        int points,
        CancellationToken cancellation)
    {
        var rate = row.Series.Rate;
        var from = (long)Math.Clamp(Math.Floor((fromSeconds * rate) + RoundingSlack), 0, row.Length);
        var to = (long)Math.Clamp(Math.Ceiling((toSeconds * rate) - RoundingSlack), from, row.Length);
        var step = Math.Max(1, (to - from + points - 1) / points);
        var count = (int)((to - from + step - 1) / step);
        var view = new SignalView(
            row.Name,
            row.Series.Unit,
            rate,
            from / rate,
            step / rate,
            row.Length / rate,
            new float?[count],
            new float?[count]);

        var samples = Array.Empty<float>();
        foreach (var part in row.Parts.Where(part => part.Start < to && from < part.End))
        {
            var chunks = log.ReadAsync(part.Channel.Track.Id, Math.Max(0, from - part.Start), Math.Min(to, part.End) - part.Start);
            await foreach (var chunk in chunks)
            {
                cancellation.ThrowIfCancellationRequested();
                if (samples.Length < chunk.Count)
                {
                    samples = new float[chunk.Count];
                }

                ChunkCodec.Decode(chunk, part.Channel.Index, samples.AsSpan(0, chunk.Count));
                var first = part.Start + chunk.Position;
                var end = Math.Min(to, first + chunk.Count);
                for (var at = Math.Max(from, first); at < end;)
                {
                    var point = (int)((at - from) / step);
                    var next = Math.Min(end, from + ((point + 1) * step));
                    view.Widen(point, samples.AsSpan((int)(at - first), (int)(next - at)));
                    at = next;
                }
            }
        }

        return view;
    }

    private void Widen(int point, ReadOnlySpan<float> samples)
    {
        var low = Min[point] ?? float.PositiveInfinity;
        var high = Max[point] ?? float.NegativeInfinity;
        foreach (var sample in samples)
        {
            if (float.IsFinite(sample))
            {
                low = sample < low ? sample : low;
                high = sample > high ? sample : high;
            }
        }

        var hasSamples = low <= high;
        Min[point] = hasSamples ? low : null;
        Max[point] = hasSamples ? high : null;
    }
}
