using EmgCluster.Analysis;
using EmgCluster.Analysis.Detection;
using EmgCluster.Analysis.Filtering;
using EmgCluster.Analysis.Filtering.Mains;
using EmgCluster.Analysis.Grading;
using EmgCluster.Analysis.Metrics;
using EmgCluster.Analysis.Pipeline;
using EmgCluster.Analysis.Quality;
using EmgCluster.Analysis.Spectra;
using EmgCluster.Analysis.Tracking;

namespace EmgCluster.Cli.Bench.Kernel;

/// <summary>Each stage of the chain by itself, called once for every 10 ms as the chain calls it.</summary>
internal sealed class StageWorkloads
{
    private readonly HopClock _clock;
    private readonly float[] _signal;
    private readonly float[] _output;
    private readonly float[] _powers;
    private readonly int _hop;

    private StageWorkloads(double rateHz)
    {
        _clock = new HopClock(rateHz);
        _hop = _clock.LongestHop;
        _signal = ChainWorkloads.Exercise(rateHz, humMicrovolts: 0);
        _output = new float[_hop + Hop.Overrun];
        _powers =
        [
            .. Enumerable
                .Range(0, (_signal.Length - Hop.History - Hop.Overrun) / _hop)
                .Select(hop => HopPower.Of(Padded(hop), _hop).Squares / _hop),
        ];
    }

    /// <summary>Every result is added to this, so that the compiler cannot drop the work.</summary>
    public float Total { get; private set; }

    public static IEnumerable<Workload> For(double rateHz) => new StageWorkloads(rateHz).All();

    private IEnumerable<Workload> All()
    {
        yield return Twins(
            "Artifact scan",
            hop => SampleScan.Of(Padded(hop), _hop, -1e4f, 1e4f, 1e-6f).LargestStep,
            hop => SampleScan.OfScalar(Padded(hop), _hop, -1e4f, 1e4f, 1e-6f).LargestStep);
        yield return BandPass();

        var basis = MainsBasis.For(50, _clock.RateHz);
        yield return Twins(
            "Mains search, one frequency",
            hop => basis.Correlate(Padded(hop)[.._hop]).Real[0],
            hop => basis.CorrelateScalar(Padded(hop)[.._hop]).Real[0]);
        yield return Twins(
            "Mains removal",
            _ => basis.Subtract(Phasors.One, _output, _hop),
            _ => basis.SubtractScalar(Phasors.One, _output, _hop));
        yield return Twins("Power", hop => HopPower.Of(Padded(hop), _hop).Squares, hop => HopPower.OfScalar(Padded(hop), _hop).Squares);
        yield return Detector();

        var tracker = default(MixtureTracker);
        yield return Twins("Level tracker", hop => tracker.Update(_powers[hop]), hop => tracker.UpdateScalar(_powers[hop]));

        var gain = Mobd.GainFor(100);
        yield return Twins(
            "Grading",
            hop => Mobd.Count(new Hop(0, Padded(hop), _hop, masked: false), gain).Peaks,
            hop => Mobd.CountScalar(new Hop(0, Padded(hop), _hop, masked: false), 100).Peaks);
        yield return Spectra();
    }

    private Workload BandPass()
    {
        var band = Passband.For(_clock.RateHz, AnalysisSettings.Default)!.Value;
        var (filter, sections, state) = (new BandPassFilter(band, _clock.RateHz), Butterworth.BandPass(band, _clock.RateHz), new double[8]);
        return Twins(
            "Band-pass",
            hop => filter.Run(Padded(hop), _hop, _output),
            hop => Biquad.Run(sections, state, Padded(hop)[.._hop], _output));
    }

    private Workload Detector()
    {
        var signal = new SignalBuffer(_clock);
        var detector = new AutoDetector(_clock, signal);
        detector.Configure(AnalysisSettings.Default);
        return new Workload(
            "Auto detector",
            OverHops(hop =>
            {
                var start = signal.End;
                Padded(hop)[.._hop].CopyTo(signal.Reserve(_hop)[Hop.History..]);
                signal.Append(start, _hop);
                return detector
                    .Step(
                        new HopSummary
                        {
                            Start = start,
                            End = signal.End,
                            Power = _powers[hop],
                            StepPower = 0.2 * _powers[hop],
                        })
                    .End;
            }));
    }

    /// <summary>Windows overlap by half, as they do during a contraction.</summary>
    private Workload Spectra()
    {
        var length = new SignalBuffer(_clock).Length;
        var periodogram = Periodogram.For(length, _clock.RateHz);
        var power = new float[periodogram.BinCount];
        return new Workload("Spectra, while contracting", OverWindows(periodogram.Compute), OverWindows(periodogram.ComputeScalar));

        Func<long> OverWindows(Action<ReadOnlySpan<float>, Span<float>> compute) => () =>
        {
            var start = 0;
            for (; start + length <= _signal.Length; start += length / 2)
            {
                compute(_signal.AsSpan(start, length), power);
            }

            return start;
        };
    }

    private ReadOnlySpan<float> Padded(int hop) => _signal.AsSpan(hop * _hop);

    private Workload Twins(string name, Func<int, float> vector, Func<int, float> scalar) => new(name, OverHops(vector), OverHops(scalar));

    private Workload Twins(string name, Action<int> vector, Action<int> scalar) => new(name, OverHops(vector), OverHops(scalar));

    private Func<long> OverHops(Func<int, float> step) => OverHops(hop => { Total += step(hop); });

    private Func<long> OverHops(Action<int> step) => () =>
    {
        for (var hop = 0; hop < _powers.Length; hop++)
        {
            step(hop);
        }

        return (long)_powers.Length * _hop;
    };
}
