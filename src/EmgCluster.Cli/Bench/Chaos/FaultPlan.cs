using static System.FormattableString;

namespace EmgCluster.Cli.Bench.Chaos;

internal enum FaultKind
{
    Kill,
    Freeze,
    DatabaseRestart,
    DatabaseLink,
    SiloLink,
    GatewayLink,
}

/// <param name="Target">Which silo or bed.</param>
/// <param name="Delay">From the start of its burst.</param>
internal sealed record Fault(FaultKind Kind, int Target, Damage Damage, TimeSpan Delay, TimeSpan Duration)
{
    /// <summary>Two faults of one burst never strike the same thing.</summary>
    public (FaultKind, int) Victim => (Kind == FaultKind.Freeze ? FaultKind.Kill : Kind, Target);

    public override string ToString()
    {
        var how = Damage == Damage.None ? "" : $" {Damage}";
        return Invariant($"{Kind} {Target + 1}{how} at {Delay.TotalSeconds:0.0} s for {Duration.TotalSeconds:0.0} s");
    }
}

/// <summary>Draws faults from a seed, in bursts within which they overlap.</summary>
internal static class FaultPlan
{
    private const int SmallestBurst = 3;
    private const int LargestBurst = 7;
    private const double SpreadSeconds = 4;

    private const double ShortestSeconds = 0.5;

    /// <summary>Most faults last no longer, and so are over before the cluster gives a silo up.</summary>
    private const double UsualSeconds = 5;

    /// <summary>One fault in four may last this long, which outlasts that, and a silo's own patience with its database.</summary>
    private const double LongestSeconds = 12;

    public static IEnumerable<List<Fault>> Bursts(int seed, int count, int silos, int beds)
    {
        var random = new Random(seed);
        for (var left = count; left > 0;)
        {
            var burst = new List<Fault>();
            for (var size = Math.Min(left, random.Next(SmallestBurst, LargestBurst + 1)); burst.Count < size;)
            {
                var fault = Draw(random, silos, beds);
                if (!burst.Exists(other => other.Victim == fault.Victim))
                {
                    burst.Add(fault);
                }
            }

            left -= burst.Count;
            yield return [.. burst.OrderBy(fault => fault.Delay)];
        }
    }

    private static Fault Draw(Random random, int silos, int beds)
    {
        var kind = random.GetItems(Enum.GetValues<FaultKind>(), 1)[0];
        var target = random.Next(kind switch { FaultKind.GatewayLink => beds, FaultKind.DatabaseRestart => 1, _ => silos });
        var damage = kind >= FaultKind.DatabaseLink ? random.GetItems(Enum.GetValues<Damage>()[1..], 1)[0] : Damage.None;
        var longest = random.Next(4) == 0 ? LongestSeconds : UsualSeconds;
        var seconds = ShortestSeconds + (random.NextDouble() * (longest - ShortestSeconds));
        return new Fault(kind, target, damage, TimeSpan.FromSeconds(random.NextDouble() * SpreadSeconds), TimeSpan.FromSeconds(seconds));
    }
}
