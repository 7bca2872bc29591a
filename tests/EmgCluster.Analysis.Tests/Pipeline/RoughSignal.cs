namespace EmgCluster.Analysis.Tests.Pipeline;

/// <summary>Seeded cases that lead the chain down all its paths: bursts, valleys, hum that comes and goes, and every artifact.</summary>
internal static class RoughSignal
{
    public static (float[] Samples, double RateHz, AnalysisSettings Settings) For(int seed)
    {
        var random = new Random(seed);
        var signal = new MadeSignal(random.GetItems([200, 250, 512, 990, 1000, 1925.93, 2000, 4000.0], 1)[0], seed);
        for (var i = 0; i < 5; i++)
        {
            signal.Tone(0.05 + (2 * random.NextDouble()), random.Next(3) * 2).Burst(0.1 + (2 * random.NextDouble()), 3 + random.Next(60));
        }

        signal.Hum(random.Next(2) == 0 ? 50.1 : 59.9, random.GetItems([0, 5, 500], 1)[0], from: random.Next(2) * 3);
        var (offset, rail) = (random.Next(2) * 6e4, random.GetItems([100, 1e4], 1)[0]);
        signal.Change((_, x) => offset + Math.Clamp(x, -rail, rail));
        for (var faults = random.Next(6); faults > 0; faults--)
        {
            var start = 10 * random.NextDouble();
            signal.Fill(start, start + random.GetItems([0.002, 0.02, 0.27, 1.5, 4], 1)[0], random.GetItems([double.NaN, double.PositiveInfinity, -5500, offset], 1)[0]);
        }

        return (signal.Samples, signal.RateHz, SettingsFor(random));
    }

    private static AnalysisSettings SettingsFor(Random random) => new()
    {
        Detector = random.GetItems([DetectorKind.Auto, DetectorKind.Auto, DetectorKind.Mvc, DetectorKind.AdaptiveCausal], 1)[0],
        Mvc = new MvcReference(20 + random.Next(200)),
        Mains = random.GetItems([MainsMode.Auto, MainsMode.Auto, MainsMode.Hz50, MainsMode.Off], 1)[0],
        MaskArtifacts = random.Next(6) > 0,
        InputIsEnvelope = random.Next(8) == 0,
        Tracker = random.Next(8) == 0 ? TrackerKind.Published : TrackerKind.Mixture,
    };
}
