using EmgCluster.Analysis.Tracking;
using EmgCluster.Recordings.Simulation;
using MathNet.Numerics.Distributions;

namespace EmgCluster.Analysis.Tests.Tracking;

public class PublishedTrackerTests
{
    private const int SegmentLength = 1500;

    /// <summary>Sequences by name: each gives the next sample from its index and the prediction that it is up against.</summary>
    private static readonly Dictionary<string, Func<Random, int, double, double, double>> Sequences = new()
    {
        ["level steps"] = (random, n, _, range) => Math.Clamp(Normal.Sample(random, 0, Math.Pow(range, -0.5 * (n / SegmentLength * 0.37 % 1))), -1, 1),
        ["uniform"] = (random, _, _, _) => (2 * random.NextDouble()) - 1,
        ["silence and full scale"] = (_, n, _, _) => n / SegmentLength % 2,
        ["opposite of the prediction"] = (_, _, precision, range) => precision > Math.Sqrt(range) ? 1 : 0,
        ["spike after each restart"] = (_, n, _, _) => int.IsPow2(n + 1) ? 1 : 0,
    };

    public static MatrixTheoryData<string, double> Games => new(Sequences.Keys, [1.5, 4, 16, 256]);

    [Fact]
    public void First_steps_are_those_worked_out_from_the_equations()
    {
        // With M = 2 the step is 8 / age and the learning rate 1/2.
        var tracker = new PublishedTracker(2);
        Assert.Equal(1, tracker.Precision);

        // Expert 1 goes to 1 + 8 × 0.375, held at 2. Expert 2 joins at 1. Their weights are 1/2 + 1/2 and 1/2.
        tracker.Update(0.5);
        Assert.Equal(5.0 / 3, tracker.Precision, 1e-12);

        // Losses of 0.463426 and 0.405 make the weights 0.660144 and 0.339856, and sharing 0.606763 and 0.393237.
        // Expert 1 restarts at 1, and expert 2 goes to 1 + 8 × 0.095.
        tracker.Update(0.9);
        Assert.Equal(0.606763 + (0.393237 * 1.76), tracker.Precision, 1e-5);
    }

    [Fact]
    public void Every_step_equals_the_equations_written_out()
    {
        const double Range = 1.5;
        var (tracker, random) = (new PublishedTracker(Range), new Random(3));
        List<(double Theta, double Weight, int Age)> experts = [(1, 1, 0)];
        for (var t = 1; t <= 300; t++)
        {
            Assert.Equal(experts.Sum(e => e.Weight * e.Theta) / experts.Sum(e => e.Weight), tracker.Precision, 1e-9);

            var x = 0.6 + (0.4 * random.NextDouble());
            tracker.Update(x);
            experts = experts.ConvertAll(e => (
                Math.Clamp(e.Theta - (Range * Range / (e.Age + 1) * ((x * x) - (1 / e.Theta))), 1, Range),
                e.Weight * Math.Exp(-2 / (Range * Range) * ((x * x * e.Theta / 2) - (Math.Log(e.Theta) / 2))),
                e.Age + 1));
            var mean = experts.Average(e => e.Weight);
            experts.AddRange(int.IsPow2(t + 1) ? [(1, 0, 0)] : []);
            experts = [.. experts.Select((e, k) => (e.Age == 2 << k ? 1 : e.Theta, ((t * e.Weight) + mean) / (t + 1), e.Age % (2 << k)))];
        }
    }

    [Theory]
    [MemberData(nameof(Games))]
    public void One_expert_keeps_within_theorem_1_at_every_horizon(string sequence, double range)
    {
        var (random, precision, loss, energy) = (new Random(1), 1.0, 0.0, 0.0);
        for (var t = 1; t <= 5000; t++)
        {
            var x = Sequences[sequence](random, t - 1, precision, range);
            (loss, energy) = (loss + IPrecisionPredictor.Loss(x, precision), energy + (x * x));
            precision = PublishedTracker.Descend(precision, x, t, range);

            Assert.InRange(loss - BestFixedLoss(energy, t, range), double.MinValue, range * range * (Math.Log(t) + 1));
        }
    }

    [Theory]
    [MemberData(nameof(Games))]
    public void Mixture_keeps_within_theorem_3_at_every_horizon(string sequence, double range)
    {
        var (tracker, random) = (new PublishedTracker(range), new Random(2));
        var (loss, bestOfPastSegments, energy) = (0.0, 0.0, 0.0);
        for (var n = 0; n < 7 * SegmentLength; n++)
        {
            var x = Sequences[sequence](random, n, tracker.Precision, range);
            (loss, energy) = (loss + IPrecisionPredictor.Loss(x, tracker.Precision), energy + (x * x));
            tracker.Update(x);

            var best = bestOfPastSegments + BestFixedLoss(energy, (n % SegmentLength) + 1, range);
            var contractions = ((n / SegmentLength) + 1) / 2;
            Assert.InRange(loss - best, double.MinValue, 7 * range * range * ((2 * contractions) + 1) * Math.Pow(Math.Log(2.0 * (n + 1)), 2));
            (bestOfPastSegments, energy) = (n + 1) % SegmentLength == 0 ? (best, 0) : (bestOfPastSegments, energy);
        }
    }

    [Fact]
    public void Prediction_stays_within_its_bounds_after_a_week_at_ten_kilohertz()
    {
        var (tracker, random) = (new PublishedTracker(250_000, (1L << 33) - 2000), new Random(4));
        for (var n = 0; n < 4000; n++)
        {
            tracker.Update(Sequences["level steps"](random, n, 0, 250_000));
            Assert.InRange(tracker.Precision, 1 - 1e-9, 250_001);
        }
    }

    [Fact]
    public void Oracles_lose_little_more_than_the_true_levels_and_less_than_the_tracker()
    {
        double[] levels = [100, 10, 200, 25];
        var random = new Random(5);
        var samples = levels.SelectMany(level => Normal.Samples(random, 0, 1 / Math.Sqrt(level)).Take(SegmentLength), (level, x) => (Level: level, X: Math.Clamp(x, -1, 1))).ToList();
        double Regret(IPrecisionPredictor predictor) => samples.Sum(sample =>
        {
            var regret = IPrecisionPredictor.Loss(sample.X, predictor.Precision) - IPrecisionPredictor.Loss(sample.X, sample.Level);
            predictor.Update(sample.X);
            return regret;
        });

        var logarithmic = 3 * levels.Length * Math.Log(samples.Count);
        Assert.InRange(Regret(new TimingOracle(levels.Select((_, i) => (long)i * SegmentLength).ToHashSet(), 256)), -10, logarithmic);
        Assert.InRange(Regret(new LevelOracle(levels)), -10, logarithmic);
        Assert.True(Regret(new PublishedTracker(256)) > logarithmic);
    }

    [Fact]
    public void Pipeline_gives_the_published_level_and_restores_it_exactly()
    {
        var samples = EmgSimulator.Generate(new SimulationOptions { Repetitions = 1 });
        var settings = new AnalysisSettings { Tracker = TrackerKind.Published, TrackerFullScale = 2000, TrackerRange = 16 };
        var (straight, sink) = (new ChannelPipeline(1000, settings), new FindingCollector());
        straight.Process(samples.AsSpan(0, 1503), sink);
        var restored = ChannelPipeline.Restore(straight.Save(), settings);

        straight.Process(samples.AsSpan(1503, 1500), sink);
        restored.Process(samples.AsSpan(1503, 1500), sink);

        Assert.Equal(straight.Latest, restored.Latest);
        Assert.InRange(straight.Latest.Level, 2000 / Math.Sqrt(16), 2000);
    }

    private static double BestFixedLoss(double energy, int count, double range)
    {
        var precision = Math.Clamp(count / energy, 1, range);
        return ((energy * precision) - (count * Math.Log(precision))) / 2;
    }
}
