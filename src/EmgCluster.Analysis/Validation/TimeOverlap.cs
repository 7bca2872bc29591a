namespace EmgCluster.Analysis.Validation;

/// <summary>The seconds that each of two sets of marks calls active, that both do, and that there are in all.</summary>
internal readonly record struct TimeOverlap(double Truth, double Test, double Both, double Total)
{
    public double? Sensitivity => Share(Both, Truth);

    public double? Specificity => Share(Neither, Total - Truth);

    public double? Kappa
    {
        get
        {
            var byChance = ((Truth * Test) + ((Total - Truth) * (Total - Test))) / Total;
            return Share(Both + Neither - byChance, Total - byChance);
        }
    }

    private double Neither => Total - Truth - Test + Both;

    /// <summary>Null if a mark has no end.</summary>
    public static TimeOverlap? Of(IReadOnlyList<Mark> truth, IReadOnlyList<Mark> test, double seconds)
    {
        if (truth.Concat(test).Any(mark => mark.EndSeconds is null))
        {
            return null;
        }

        var (a, b) = (Covered(truth), Covered(test));
        return new TimeOverlap(a, b, Math.Max(0, a + b - Covered(truth.Concat(test))), seconds);
    }

    /// <summary>Null of a whole that is nothing, or only what rounding left of nothing.</summary>
    public static double? Share(double part, double whole) => whole > 1e-9 ? Math.Min(part / whole, 1) : null;

    private static double Covered(IEnumerable<Mark> marks)
    {
        var (covered, reached) = (0.0, 0.0);
        foreach (var mark in marks.OrderBy(mark => mark.StartSeconds))
        {
            var end = Math.Max(reached, mark.EndSeconds.GetValueOrDefault());
            covered += Math.Max(0, end - Math.Max(reached, mark.StartSeconds));
            reached = end;
        }

        return covered;
    }
}
