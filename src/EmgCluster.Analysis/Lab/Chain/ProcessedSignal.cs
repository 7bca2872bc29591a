using EmgCluster.Analysis.Detection;
using EmgCluster.Analysis.Filtering;
using static System.FormattableString;

namespace EmgCluster.Analysis.Lab;

/// <summary>A whole channel after the zero-phase chain, which delays nothing. Every laboratory method starts from it.</summary>
public sealed class ProcessedSignal
{
    /// <summary>A filter's edge stays below this share of the sample rate, a little under the Nyquist frequency.</summary>
    internal const double HighestShareOfRate = 0.46;

    /// <summary>The envelope changes little in this time, so it is drawn across a loss that is no longer.</summary>
    private const double LongestBridgeSeconds = 0.05;

    /// <summary>At each end the envelope rests on few samples, and its scatter would pass for a peak.</summary>
    private const double UnsteadyEndSeconds = 0.025;

    private readonly float[] _filtered;
    private readonly float[] _envelope;

    private ProcessedSignal(float[] filtered, float[] envelope, double rateHz)
    {
        _filtered = filtered;
        _envelope = envelope;
        RateHz = rateHz;
    }

    public double RateHz { get; }

    public double Seconds => _filtered.Length / RateHz;

    /// <summary>NaN where a sample was lost.</summary>
    public ReadOnlySpan<float> Filtered => _filtered;

    /// <summary>NaN where more than 50 ms were lost.</summary>
    public ReadOnlySpan<float> Envelope => _envelope;

    /// <summary>The edges that were applied, with 0 for one that was not.</summary>
    public Passband Passband { get; private init; }

    /// <summary>The mains frequency that was removed; null if none was.</summary>
    public int? MainsHz { get; private init; }

    /// <summary>The envelope's highest value, more than 25 ms from either end; null if all was lost.</summary>
    public double? PeakAmplitude
    {
        get
        {
            var margin = Math.Min(Index(UnsteadyEndSeconds), _envelope.Length / 4);
            return Series.Known(Series.Highest(Envelope[margin..^margin]));
        }
    }

    /// <summary>The envelope's mean; null if all was lost.</summary>
    public double? MeanAmplitude => Series.Known(Series.Mean(_envelope));

    /// <summary>The samples came as an envelope, so <see cref="Filtered"/> is one too.</summary>
    internal bool IsEnvelope { get; private init; }

    /// <summary>The band-pass that was run both ways.</summary>
    internal Biquad[] Sections { get; private init; } = [];

    /// <param name="samples">As recorded. NaN is a lost sample.</param>
    /// <exception cref="AnalysisException">The settings are out of range, or do not suit the rate.</exception>
    public static ProcessedSignal Of(ReadOnlySpan<float> samples, double rateHz, ChainSettings settings)
    {
        settings.Validate();
        Limits.Require("The sample rate", rateHz, 1e-3, 1e7);
        if (settings.InputIsEnvelope)
        {
            var given = samples.ToArray();
            return new ProcessedSignal(given, given, rateHz) { IsEnvelope = true };
        }

        var highestHz = HighestShareOfRate * rateHz;
        if (Math.Max(settings.HighPassHz, settings.EnvelopeHz ?? 0) >= highestHz)
        {
            throw new AnalysisException(
                Invariant($"At {rateHz:0.##} samples a second, highPassHz and envelopeHz must lie below {highestHz:0.#}."));
        }

        var band = new Passband(settings.HighPassHz, Math.Min(settings.LowPassHz, highestHz));
        var sections = Design(band, rateHz, settings.FilterOrder);
        var filtered = ZeroPhase.Filter(samples, sections, rateHz);
        var mainsHz = HumRemoval.Apply(filtered, rateHz, settings.Mains);
        var envelope = settings.EnvelopeHz is { } hz
            ? ZeroPhase.Envelope(filtered, hz, settings.FilterOrder, rateHz)
            : CentredWindow.Rms(filtered, settings.EnvelopeSeconds * rateHz);
        Series.Bridge(envelope, LongestBridgeSeconds * rateHz);
        return new ProcessedSignal(filtered, envelope, rateHz) { Passband = band, MainsHz = mainsHz, Sections = sections };
    }

    /// <summary>The same signal in percent of an amplitude, such as an MVC that went through the same chain.</summary>
    public ProcessedSignal AsPercentOf(double amplitude)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(amplitude);
        float[] Scale(float[] values) => Array.ConvertAll(values, value => (float)(100 * value / amplitude));

        return new ProcessedSignal(Scale(_filtered), Scale(_envelope), RateHz)
        {
            Passband = Passband,
            MainsHz = MainsHz,
            IsEnvelope = IsEnvelope,
            Sections = Sections,
        };
    }

    /// <summary>The envelope at evenly spaced moments, the first and the last included. NaN outside the recording.</summary>
    public double[] Resample(double startSeconds, double endSeconds, int points) =>
        [.. Enumerable.Range(0, points)
            .Select(i => EnvelopeAt(double.Lerp(startSeconds, endSeconds, (double)i / Math.Max(1, points - 1))))];

    /// <summary>The nearest sample, or the nearest end of the recording.</summary>
    internal int Index(double seconds) => (int)Math.Clamp(Math.Round(seconds * RateHz), 0, _filtered.Length);

    internal ReadOnlySpan<float> EnvelopeOver(double startSeconds, double endSeconds) => Envelope[Index(startSeconds)..Index(endSeconds)];

    private static Biquad[] Design(Passband band, double rateHz, int order) => band switch
    {
        { LowHz: > 0, HighHz: > 0 } => Butterworth.BandPass(band, rateHz, order),
        { LowHz: > 0 } => Butterworth.HighPass(band.LowHz, rateHz, order),
        { HighHz: > 0 } => Butterworth.LowPass(band.HighHz, rateHz, order),
        _ => [],
    };

    private double EnvelopeAt(double seconds)
    {
        var position = seconds * RateHz;
        if (_envelope.Length == 0 || !(position > -1 && position < _envelope.Length + 1))
        {
            return double.NaN;
        }

        position = Math.Clamp(position, 0, _envelope.Length - 1);
        return double.Lerp(_envelope[(int)position], _envelope[(int)Math.Ceiling(position)], position % 1);
    }
}
