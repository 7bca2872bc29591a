using System.Runtime.CompilerServices;
using EmgCluster.Analysis.Pipeline;

namespace EmgCluster.Analysis.Metrics;

/// <summary>The power of each of the last few hundred hops. Edges are found in hindsight, so contractions are measured from here.</summary>
internal sealed class PowerHistory
{
    public const int Capacity = 256;

    /// <summary>How many hops to each side of its middle the 50 ms envelope reaches.</summary>
    public const int Reach = 2;

    // A blind hop is kept as minus zero: it adds nothing to a sum, and its sign bit counts it.
    private const float BlindHop = -0f;

    private Ring _powers;

    public PowerHistory() => Forget();

    /// <summary>Input that is an envelope already is not smoothed again.</summary>
    public bool IsEnvelope { get; set; }

    public long LastHop { get; private set; } = -1;

    /// <summary>Returns the RMS of the last 50 ms, or 0 if the hop is blind.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Add(in HopSummary hop)
    {
        LastHop = hop.Index;
        _powers[(int)hop.Index & (Capacity - 1)] = hop.Blind ? BlindHop : (float)hop.Power;
        return hop.Blind ? 0 : IsEnvelope ? MathF.Sqrt(this[hop.Index]) : RmsUpTo(hop.Index);
    }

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
    public float EnvelopeAt(long hop) => IsEnvelope ? MathF.Sqrt(this[hop]) : RmsUpTo(Math.Min(hop + Reach, LastHop));

    public void Save(StateWriter writer)
    {
        writer.Write(LastHop);
        writer.WriteSpan<float>(_powers);
    }

    public void Restore(StateReader reader)
    {
        LastHop = reader.Read<long>();
        reader.ReadSpan<float>(_powers);
    }

    private static int Blind(float power) => BitConverter.SingleToInt32Bits(power) >>> 31;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float RmsUpTo(long hop)
    {
        var (a, b, c, d, e) = (this[hop - 4], this[hop - 3], this[hop - 2], this[hop - 1], this[hop]);
        return MathF.Sqrt((a + b + c + d + e) / (5 - Blind(a) - Blind(b) - Blind(c) - Blind(d) - Blind(e)));
    }

    [InlineArray(Capacity)]
    private struct Ring
    {
        private float _first;
    }
}
