using System.Buffers;

namespace EmgCluster.Storage.Samples;

/// <summary>
/// Writes one track's chunks as <see cref="ChunkCodec"/> reads them. It remembers each channel's scale, so that it seldom has to search for
/// one. Each chunk can still be read alone. Not thread-safe.
/// </summary>
internal sealed class ChunkEncoder(int channels)
{
    /// <summary>A scale is good enough if at most one sample in this many needs a correction.</summary>
    private const int SamplesForEachMiss = 128;

    /// <summary>Searches that find nothing good become rarer, down to one in this many chunks.</summary>
    private const int LongestPause = 32;

    /// <summary>A scale whose corrections alone take half of a float does not describe the samples.</summary>
    private const int MostCorrectionBits = 16;

    private readonly Channel[] _channels = new Channel[channels];

    /// <param name="rows">
    /// Channel after channel, each <paramref name="stride"/> long, of which the first <paramref name="count"/> are taken.
    /// </param>
    /// <param name="steps">For each channel the value of one converter count, as its sender states it; empty where that is unknown.</param>
    public byte[] Encode(ReadOnlySpan<float> rows, int stride, int count, ReadOnlySpan<double> steps)
    {
        var buffer = ArrayPool<byte>.Shared.Rent((_channels.Length * ChunkCodec.FloatRowBytes(count)) + ChunkCodec.RoomForCounts(count));
        var numbers = ArrayPool<int>.Shared.Rent(2 * count);
        var counts = numbers.AsSpan(0, count);
        var corrections = numbers.AsSpan(count, count);
        var length = 0;
        for (var channel = 0; channel < _channels.Length; channel++)
        {
            var samples = rows.Slice(channel * stride, count);
            var row = buffer.AsSpan(length);
            var written = ChunkCodec.TryWriteConstant(samples, row);
            if (written == 0
                && _channels[channel].Split(samples, steps.IsEmpty ? 0 : steps[channel], counts, corrections) is var (scale, misses))
            {
                written = ChunkCodec.WriteCounts(scale, counts, misses == 0 ? [] : corrections, row);
            }

            length += written > 0 && written <= ChunkCodec.FloatRowBytes(count) ? written : ChunkCodec.WriteFloats(samples, row);
        }

        var data = buffer.AsSpan(0, length).ToArray();
        ArrayPool<int>.Shared.Return(numbers);
        ArrayPool<byte>.Shared.Return(buffer);
        return data;
    }

    private struct Channel
    {
        private ConverterScale? _scale;
        private int _pause;
        private int _chunksUntilSearch;

        /// <summary>Splits the samples by the best scale that is known. Null if none is.</summary>
        public (ConverterScale Scale, int Misses)? Split(
            ReadOnlySpan<float> samples,
            double statedStep,
            Span<int> counts,
            Span<int> corrections)
        {
            var misses = _scale?.Split(samples, counts, corrections) ?? int.MaxValue;
            if (!IsGood(misses, samples.Length) && --_chunksUntilSearch < 0)
            {
                _scale = Search(samples, statedStep, counts, corrections);
                misses = _scale?.Split(samples, counts, corrections) ?? int.MaxValue;
                _chunksUntilSearch = IsGood(misses, samples.Length) ? 0 : _pause;
                _pause = IsGood(misses, samples.Length) ? 0 : Math.Min((2 * _pause) + 1, LongestPause);
            }

            return _scale is { } scale ? (scale, misses) : null;
        }

        private static bool IsGood(int misses, int samples) => misses <= samples / SamplesForEachMiss;

        private static double MeanBits(ReadOnlySpan<int> corrections)
        {
            var bits = 0L;
            foreach (var correction in corrections)
            {
                bits += 64 - long.LeadingZeroCount(Math.Abs((long)correction));
            }

            return (double)bits / corrections.Length;
        }

        /// <summary>The scale that takes the fewest bits, if there is one that may save any.</summary>
        private readonly ConverterScale? Search(ReadOnlySpan<float> samples, double statedStep, Span<int> counts, Span<int> corrections)
        {
            ConverterScale? best = null;
            var leastBits = double.PositiveInfinity;
            ConverterScale?[] known = [double.IsNormal(statedStep) ? new ConverterScale(statedStep) : null, _scale];
            foreach (var candidate in known.OfType<ConverterScale>().Concat(ScaleSearch.Candidates(samples)))
            {
                candidate.Split(samples, counts, corrections);
                var correctionBits = MeanBits(corrections);

                // Half the step costs each count one more bit.
                var bits = correctionBits - Math.Log2(Math.Abs(candidate.Step));
                if (correctionBits < MostCorrectionBits && bits < leastBits)
                {
                    best = candidate;
                    leastBits = bits;
                }
            }

            return best;
        }
    }
}
