namespace EmgCluster.Analysis.Tests.Pipeline;

/// <summary>Builds a seeded signal piece by piece: white noise of RMS 1, with band-limited bursts at known times.</summary>
internal sealed class MadeSignal(double rateHz = 1000, int seed = 1)
{
    private readonly Random _random = new(seed);
    private readonly List<float> _samples = [];
    private readonly List<(double Start, double End)> _bursts = [];

    public double RateHz => rateHz;

    public float[] Samples => [.. _samples];

    /// <summary>In seconds.</summary>
    public IReadOnlyList<(double Start, double End)> Bursts => _bursts;

    public static double Normal(Random random) => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * double.CosPi(2 * random.NextDouble());

    public MadeSignal Rest(double seconds) => Tone(seconds, 0);

    public MadeSignal Burst(double seconds, double rms = 10)
    {
        _bursts.Add((_samples.Count / rateHz, (_samples.Count / rateHz) + seconds));
        return Tone(seconds, rms);
    }

    /// <summary>Muscle activity that is not listed as a burst: noise through a broad resonance at about 80 Hz.</summary>
    public MadeSignal Tone(double seconds, double rms)
    {
        var radius = Math.Exp(-Math.PI * 70 / rateHz);
        var feedback = 2 * radius * double.CosPi(2 * Math.Min(80 / rateHz, 0.25));
        var muscle = new double[(int)Math.Round(seconds * rateHz)];
        double last = 0, earlier = 0;
        for (var i = 0; i < muscle.Length; i++)
        {
            var next = Normal(_random) + (feedback * last) - (radius * radius * earlier);
            (muscle[i], earlier, last) = (next - earlier, last, next);
        }

        var gain = rms / Math.Sqrt(muscle.Average(x => x * x));
        _samples.AddRange(muscle.Select(x => (float)((gain * x) + Normal(_random))));
        return this;
    }

    public MadeSignal Repeat(int times, double burstSeconds = 1, double restSeconds = 1.5, double rms = 10)
    {
        for (var i = 0; i < times; i++)
        {
            Burst(burstSeconds, rms).Rest(restSeconds);
        }

        return this;
    }

    /// <summary>Replaces each sample so far by a function of its time and value.</summary>
    public MadeSignal Change(Func<double, double, double> change)
    {
        for (var i = 0; i < _samples.Count; i++)
        {
            _samples[i] = (float)change(i / rateHz, _samples[i]);
        }

        return this;
    }

    public MadeSignal Fill(double start, double end, double value) => Change((t, x) => t >= start && t < end ? value : x);

    /// <summary>Adds a fundamental of this amplitude, and its third harmonic where the rate can carry it.</summary>
    public MadeSignal Hum(double hertz, double amplitude, double from = 0) => Change((t, x) =>
        t < from ? x : x + (amplitude * (double.SinPi((2 * hertz * t) + 0.3) + (rateHz >= 500 ? 0.3 * double.SinPi(6 * hertz * t) : 0))));

    /// <summary>Adds 75 beats a minute: a QRS complex of this height, and a T wave.</summary>
    public MadeSignal Heartbeat(double height) => Change((t, x) =>
    {
        double Wave(double at, double width) => Math.Exp(-Math.Pow(((t % 0.8) - at) / width, 2));
        return x + (height * (Wave(0.3, 0.011) - (0.25 * Wave(0.325, 0.01)) + (0.25 * Wave(0.55, 0.05))));
    });

    public Outcome Analyze(AnalysisSettings? settings = null) => Outcome.Of(Samples, rateHz, settings);
}
