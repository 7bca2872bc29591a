using EmgCluster.Analysis.Detection;
using EmgCluster.Analysis.Filtering;
using MathNet.Numerics.LinearAlgebra;

namespace EmgCluster.Analysis.Lab;

/// <summary>The onset detectors that papers name. docs/laboratory.md says which constants are confirmed, and by what.</summary>
internal static class PublishedDetectors
{
    public const double HodgesBuiDeviations = 3;
    public const double SolnikDeviations = 15;
    public const double BonatoFalseAlarms = 0.05;

    /// <summary>A profile always has a furthest point, so its burst counts only at this multiple of the baseline.</summary>
    public const double ProfileRestMultiple = 2;

    /// <summary>The low-pass of Hodges and Bui's envelope, and of Solnik's energy.</summary>
    private const double SmoothingHz = 50;

    /// <summary>The window of Hodges and Bui's mean, and the time for which Solnik's energy must stay over its threshold.</summary>
    private const double SustainedSeconds = 0.025;

    /// <summary>Bonato's second threshold: one of this many successive pairs of samples must pass the first.</summary>
    private const int BonatoPairs = 5;
    private const double BonatoShortestSeconds = 0.03;

    /// <summary>The order of the autoregressive model that whitens the signal. It is our own choice.</summary>
    private const int WhiteningOrder = 4;

    /// <summary>Keeps the whitening from raising what the band-pass took out by more than 20 dB.</summary>
    private const double WhiteningFloor = 0.01;

    private static readonly Passband SolnikBand = new(30, 300);

    public static IEnumerable<SampleSpan> Find(BurstSearch search, BurstSettings settings)
    {
        if (search.Signal.IsEnvelope && settings.Detector != BurstDetector.HodgesBui)
        {
            throw new AnalysisException(
                $"The {EnumNames.Of(settings.Detector)} detector needs raw EMG, and this is an envelope. Use auto.");
        }

        if (search.RestSamples.Length <= WhiteningOrder)
        {
            return [];
        }

        var (runs, shortestSeconds) = settings.Detector switch
        {
            BurstDetector.HodgesBui => (HodgesBui(search, settings.Threshold ?? HodgesBuiDeviations), 0),
            BurstDetector.Solnik => (Solnik(search, settings.Threshold ?? SolnikDeviations), SustainedSeconds),
            _ => (Bonato(search, settings.Threshold ?? BonatoFalseAlarms), BonatoShortestSeconds),
        };
        return runs.AtLeast(shortestSeconds * search.RateHz)
            .Merged(settings.GapSeconds * search.RateHz)
            .AtLeast(settings.MinimumSeconds * search.RateHz);
    }

    /// <summary>
    /// The burst starts where the running integral is furthest below its straight line, and ends where it is next furthest above.
    /// </summary>
    public static IEnumerable<SampleSpan> IntegratedProfile(BurstSearch search, BurstSettings settings)
    {
        var rectified = Array.ConvertAll(search.Samples.ToArray(), Math.Abs);
        var mean = Series.Mean(rectified);
        var profile = new double[rectified.Length + 1];
        for (var n = 0; n < rectified.Length; n++)
        {
            profile[n + 1] = profile[n] + (float.IsNaN(rectified[n]) ? 0 : rectified[n] - mean);
        }

        var start = Enumerable.Range(0, profile.Length).MinBy(n => profile[n]);
        var end = Enumerable.Range(start, profile.Length - start).MaxBy(n => profile[n]);
        var least = (settings.Threshold ?? ProfileRestMultiple) * search.RestAmplitude;
        var standsOut = Math.Sqrt(Series.MeanSquare(rectified.AsSpan(start..end))) > least;
        return standsOut && end - start >= settings.MinimumSeconds * search.RateHz ? [new SampleSpan(start, end)] : [];
    }

    private static IEnumerable<SampleSpan> HodgesBui(BurstSearch search, double deviations)
    {
        var (envelope, rest) = search.Transform(samples => Smooth(samples, search.RateHz));
        var threshold = Series.Mean(rest) + (deviations * Series.Deviation(rest));
        var mean = CentredWindow.MeanMagnitude(envelope, SustainedSeconds * search.RateHz);
        return SpanRules.Runs(mean.Length, n => mean[n] > threshold);
    }

    private static IEnumerable<SampleSpan> Solnik(BurstSearch search, double deviations)
    {
        var band = SolnikBand with { HighHz = Math.Min(SolnikBand.HighHz, ProcessedSignal.HighestShareOfRate * search.RateHz) };
        var (energy, rest) = search.Transform(samples =>
        {
            var x = ZeroPhase.Filter(samples, Butterworth.BandPass(band, search.RateHz, order: 3), search.RateHz);
            var teagerKaiser = new float[x.Length];
            for (var n = 1; n < x.Length - 1; n++)
            {
                teagerKaiser[n] = (x[n] * x[n]) - (x[n - 1] * x[n + 1]);
            }

            return Smooth(teagerKaiser, search.RateHz);
        });
        var threshold = Series.Mean(rest) + (deviations * Series.Deviation(rest));
        return SpanRules.Runs(energy.Length, n => energy[n] > threshold);
    }

    /// <summary>Active where at least one of five successive pairs of whitened samples has more power than noise is likely to.</summary>
    private static IEnumerable<SampleSpan> Bonato(BurstSearch search, double falseAlarms)
    {
        var predictor = Predictor(search.RestSamples);
        var (white, rest) = search.Transform(samples => Whiten(samples, predictor));

        // A pair's power over the noise's variance follows chi-squared with two degrees of freedom.
        var threshold = -2 * Math.Log(1 - Math.Pow(1 - falseAlarms, 1.0 / BonatoPairs)) * Series.MeanSquare(rest);
        var active = new bool[white.Length];
        for (var n = 0; n + 1 < white.Length; n += 2)
        {
            if (((double)white[n] * white[n]) + ((double)white[n + 1] * white[n + 1]) > threshold)
            {
                active.AsSpan(n, Math.Min(2 * BonatoPairs, white.Length - n)).Fill(true);
            }
        }

        return SpanRules.Runs(active.Length, n => active[n]);
    }

    /// <summary>The autoregressive model of the rest, by the Yule-Walker equations.</summary>
    private static double[] Predictor(ReadOnlySpan<float> rest)
    {
        var lags = new double[WhiteningOrder + 1];
        for (var lag = 0; lag < lags.Length; lag++)
        {
            for (var n = lag; n < rest.Length; n++)
            {
                lags[lag] += (double)rest[n] * rest[n - lag];
            }
        }

        lags[0] *= 1 + WhiteningFloor;
        var equations = Matrix<double>.Build.Dense(WhiteningOrder, WhiteningOrder, (i, j) => lags[Math.Abs(i - j)]);
        return lags[0] > 0 ? [.. equations.Solve(Vector<double>.Build.Dense(lags[1..]))] : [];
    }

    private static float[] Whiten(ReadOnlySpan<float> samples, double[] predictor)
    {
        var white = new float[samples.Length];
        for (var n = predictor.Length; n < samples.Length; n++)
        {
            double error = samples[n];
            for (var lag = 1; lag <= predictor.Length; lag++)
            {
                error -= predictor[lag - 1] * samples[n - lag];
            }

            white[n] = (float)error;
        }

        return white;
    }

    private static float[] Smooth(ReadOnlySpan<float> samples, double rateHz) =>
        ZeroPhase.Envelope(samples, Math.Min(SmoothingHz, rateHz / 4), order: 2, rateHz);
}
