using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using EmgCluster.Analysis.Vectors;

namespace EmgCluster.Analysis.Filtering.Mains;

/// <summary>A complex number for each of the first eight harmonics of a mains frequency.</summary>
internal readonly struct Phasors(Vector256<float> real, Vector256<float> imaginary)
{
    public const int Harmonics = Lanes.Count;

    public readonly Vector256<float> Real = real;
    public readonly Vector256<float> Imaginary = imaginary;

    public static Phasors One => new(Vector256<float>.One, default);

    /// <summary>1 for the fundamental, up to 8.</summary>
    public static Vector256<float> Orders => Vector256.Create(1f, 2, 3, 4, 5, 6, 7, 8);

    public Phasors Conjugate => new(Real, -Imaginary);

    /// <summary>The mean square of each sinusoid: half its squared amplitude.</summary>
    public Vector256<float> Power => SharedPower(this);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Phasors operator +(Phasors a, Phasors b) => new(a.Real + b.Real, a.Imaginary + b.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Phasors operator -(Phasors a, Phasors b) => new(a.Real - b.Real, a.Imaginary - b.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Phasors operator *(Phasors a, Vector256<float> scale) => new(a.Real * scale, a.Imaginary * scale);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Phasors operator *(Phasors a, Phasors b) =>
        new((a.Real * b.Real) - (a.Imaginary * b.Imaginary), (a.Real * b.Imaginary) + (a.Imaginary * b.Real));

    /// <summary>
    /// What turns the fundamental by <paramref name="radians"/>, which must be within ±1, and each harmonic in step with it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Phasors Turn(double radians)
    {
        // A Taylor series for an eighth of the angle, then three doublings.
        var x = Orders * (float)(radians / 8);
        var square = x * x;
        var one = Vector256<float>.One;
        var turn = new Phasors(
            one - (square * 0.5f * (one - (square * (1f / 12) * (one - (square * (1f / 30)))))),
            x * (one - (square * (1f / 6) * (one - (square * (1f / 20))))));
        turn *= turn;
        turn *= turn;
        return turn * turn;
    }

    /// <summary>
    /// The mean product of two sets of sinusoids: their power where they agree, and zero on average where they are unrelated.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<float> SharedPower(Phasors other) => ((Real * other.Real) + (Imaginary * other.Imaginary)) * 0.5f;

    /// <summary>As <see cref="SharedPower"/>, for the part by which these lead <paramref name="other"/> by a quarter of a turn.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<float> LeadingPower(Phasors other) => ((Imaginary * other.Real) - (Real * other.Imaginary)) * 0.5f;

    /// <summary>Pulls phasors that rounding has moved back onto the unit circle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Phasors Normalized() => this * (Vector256.Create(1.5f) - Power);
}
