using System.Runtime.CompilerServices;
using EmgCluster.Analysis.Pipeline;
using EmgCluster.Analysis.Tracking;
using EmgCluster.Analysis.Vectors;

namespace EmgCluster.Analysis.Metrics;

/// <summary>
/// The power and the smoothed level of each of the last few hundred hops. Edges are found in hindsight, so contractions are measured from
/// here.
/// </summary>
internal sealed class PowerHistory
{
    public const int Capacity = 512;

    /// <summary>How many hops to each side of its middle the 50 ms envelope reaches.</summary>
    public const int Reach = 2;

    // A blind hop is kept as minus zero: it adds nothing to a sum, and its sign bit counts it.
    private const float BlindHop = -0f;

    private Ring _powers;
    private StepRing _levelSteps;

    public PowerHistory() => Forget();

    /// <summary>Input that is an envelope already is not smoothed again.</summary>
    public bool IsEnvelope { get; set; }

    public long LastHop { get; private set; } = -1;

    /// <summary>The first hop whose envelope is still known.</summary>
    public long OldestHop => Math.Max(LastHop - Capacity + Reach + 1, 0);

    /// <summary>The last hop whose <see cref="LevelStepAt"/> is final.</summary>
    public long LastLevelHop => LastHop - LevelSmoother.JumpHops;

    /// <summary>Fills in the <see cref="HopSummary.Envelope"/> of the hops that are to be added next.</summary>
    public void FindEnvelopes(Span<HopSummary> run)
    {
        var first = run[0].Index;
        var a = this[first - 4];
        var b = this[first - 3];
        var c = this[first - 2];
        var d = this[first - 1];

        // A blind hop is a run by itself.
        var isPlain = !IsEnvelope && !run[0].Blind && Blind(a) + Blind(b) + Blind(c) + Blind(d) == 0;
        foreach (ref var hop in run)
        {
            var e = Kept(hop);
            hop.Envelope = isPlain ? MathF.Sqrt((a + b + c + d + e) / 5)
                : hop.Blind ? 0
                : IsEnvelope ? MathF.Sqrt(e)
                : Rms(a, b, c, d, e);
            (a, b, c, d) = (b, c, d, e);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in HopSummary hop)
    {
        LastHop = hop.Index;
        _powers[(int)hop.Index & (Capacity - 1)] = Kept(hop);
    }

    /// <summary>Notes the smoothed level at the last hop.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void NoteLevel(float level) => _levelSteps[(int)LastHop & (Capacity - 1)] = LevelProfile.StepOf(level);

    /// <summary>
    /// The smoothed level that a hop led to, as a <see cref="LevelProfile"/>'s step; the latest if that is still to come.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ushort LevelStepAt(long hop) => _levelSteps[(int)Math.Min(hop + LevelSmoother.JumpHops, LastHop) & (Capacity - 1)];

    /// <summary>Makes every hop so far a blind one.</summary>
    public void Forget() => ((Span<float>)_powers).Fill(BlindHop);

    /// <summary>A hop's mean square; zero if it was blind.</summary>
    public float this[long hop]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _powers[(int)hop & (Capacity - 1)];
    }

    public bool IsBlind(long hop) => float.IsNegative(this[hop]);

    /// <summary>The envelope centred on a hop that was not blind, or the latest if that reaches into the future.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float EnvelopeAt(long hop) => IsEnvelope ? MathF.Sqrt(this[hop]) : RmsUpTo(Math.Min(hop + Reach, LastHop));

    /// <summary>The mean of the envelope over some recent hops; zero if all were blind.</summary>
    public float MeanAmplitude(long firstHop, long endHop)
    {
        var sum = 0f;
        var count = 0;
        for (var hop = Math.Max(firstHop, OldestHop); hop < Math.Min(endHop, LastHop + 1); hop++)
        {
            if (!IsBlind(hop))
            {
                sum += EnvelopeAt(hop);
                count++;
            }
        }

        return sum / Math.Max(count, 1);
    }

    /// <summary>
    /// The hop from which the envelope most likely lay over an amplitude, or under it: the turning point of a cumulative sum.
    /// </summary>
    public long Edge(long firstHop, long endHop, float amplitude, bool isRise)
    {
        var edge = Math.Max(firstHop, OldestHop);
        var sum = 0f;
        var least = 0f;
        for (var hop = edge; hop < endHop; hop++)
        {
            var excess = IsBlind(hop) ? 0 : Math.Min(EnvelopeAt(hop), 2 * amplitude) - amplitude;
            sum += isRise ? excess : -excess;
            if (sum < least)
            {
                least = sum;
                edge = hop + 1;
            }
        }

        return edge;
    }

    public void Prefetch()
    {
        CacheLines.Prefetch(_powers[(int)(LastHop - (2 * Reach)) & (Capacity - 1)], HopRun.MostHops);
        CacheLines.Prefetch(_levelSteps[(int)LastHop & (Capacity - 1)], HopRun.MostHops);
    }

    public void Save(StateWriter writer)
    {
        writer.Write(LastHop);
        writer.WriteSpan<float>(_powers);
        writer.WriteSpan<ushort>(_levelSteps);
    }

    public void Restore(StateReader reader)
    {
        LastHop = reader.Read<long>();
        reader.ReadSpan<float>(_powers);
        reader.ReadSpan<ushort>(_levelSteps);
    }

    private static int Blind(float power) => BitConverter.SingleToInt32Bits(power) >>> 31;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Kept(in HopSummary hop) => hop.Blind ? BlindHop : hop.RoundedPower;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Rms(float a, float b, float c, float d, float e) =>
        MathF.Sqrt((a + b + c + d + e) / (5 - Blind(a) - Blind(b) - Blind(c) - Blind(d) - Blind(e)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float RmsUpTo(long hop) => Rms(this[hop - 4], this[hop - 3], this[hop - 2], this[hop - 1], this[hop]);

    [InlineArray(Capacity)]
    private struct Ring
    {
        private float _first;
    }

    [InlineArray(Capacity)]
    private struct StepRing
    {
        private ushort _first;
    }
}
