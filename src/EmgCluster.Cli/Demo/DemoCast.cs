using static System.FormattableString;

namespace EmgCluster.Cli.Demo;

/// <summary>One channel of a made-up person. Levels are RMS, in microvolts.</summary>
/// <param name="Muscle">Null is a channel that the session is not told of.</param>
/// <param name="Rest">Today's resting tone.</param>
/// <param name="Work">Today's level of a try.</param>
internal sealed record DemoMuscle(string? Muscle, string? Side, double Rest, double Work, double ScatterPercent = 8)
{
    /// <summary>The share of today's work level that the course began with.</summary>
    public double FirstWorkShare { get; init; } = 1;

    /// <summary>The share of today's resting tone that the course began with.</summary>
    public double FirstRestShare { get; init; } = 1;

    /// <summary>An MVC that the staff enter, for a treatment whose goals are shares of it.</summary>
    public double? Mvc { get; init; }
}

/// <summary>A made-up person's treatment.</summary>
/// <param name="Template">The id of a built-in template.</param>
internal sealed record DemoTreatment(string Template, int VisitsPerWeek, int WeeksSoFar, params DemoMuscle[] Muscles);

/// <summary>A bed with its device, whose channels are <c>ch1</c>, <c>ch2</c> and so on.</summary>
/// <param name="Person">Null for the bed that is left free, whose simulated patient does whatever a visitor starts.</param>
internal sealed record DemoBed(int Number, DemoPerson? Person, IReadOnlyList<DemoMuscle> Muscles)
{
    public string Id => Invariant($"bed-{Number}");

    public string Name => Invariant($"Bed {Number}");

    public static string Channel(int index) => Invariant($"ch{index + 1}");
}

/// <param name="HasHistory">Past visits are made for them.</param>
/// <param name="CameToday">A finished visit of today is among those.</param>
internal sealed record DemoPerson(string Code, DemoTreatment Treatment, bool HasHistory = true, bool CameToday = false);

/// <summary>The beds and people of the simulated ward. The AppHost compiles this file too, to wire each bed's gateway.</summary>
internal static class DemoCast
{
    public const int UsualBeds = 8;

    private static readonly DemoTreatment LeftKnee = new(
        "quadriceps-sets",
        5,
        3,
        new DemoMuscle("Quadriceps", "left", 2, 68, 12) { FirstWorkShare = 0.6 });

    private static readonly DemoTreatment RightKnee = new(
        "quadriceps-sets",
        5,
        1,
        new DemoMuscle("Quadriceps", "right", 3, 60, 10) { FirstWorkShare = 0.85 });

    private static readonly DemoTreatment Stroke = new(
        "wrist-extension",
        5,
        4,
        new DemoMuscle("Wrist extensors", "right", 1.5, 11, 12) { FirstWorkShare = 0.55 },
        new DemoMuscle("Wrist flexors", "right", 4, 15, 20) { FirstWorkShare = 1.6, FirstRestShare = 1.8 });

    private static readonly DemoTreatment Neck = new(
        "trapezius-relaxation",
        3,
        3,
        new DemoMuscle("Upper trapezius", "right", 3.2, 140) { FirstRestShare = 5 });

    private static readonly DemoTreatment PelvicFloor = new(
        "glazer",
        1,
        3,
        new DemoMuscle("Pelvic floor", null, 2.5, 24) { FirstWorkShare = 0.6, FirstRestShare = 1.6 });

    private static readonly DemoTreatment Ghostly = new(
        "ghostly",
        5,
        1,
        new DemoMuscle("Quadriceps", "left", 3, 205) { FirstWorkShare = 0.88, Mvc = 320 },
        new DemoMuscle("Quadriceps", "right", 3, 275) { FirstWorkShare = 0.95, Mvc = 420 });

    private static readonly DemoTreatment[] InBeds =
    [
        LeftKnee,
        Stroke,
        Ghostly,
        Neck,
        PelvicFloor,
        RightKnee,
        Stroke with { WeeksSoFar = 2 },
    ];

    /// <summary>The second channel stays under the ceiling of a flexor, so that each built-in template can be met.</summary>
    private static readonly DemoMuscle[] ForVisitor = [new(null, null, 2, 120, 5), new(null, null, 2, 15, 10)];

    /// <summary>People on a course who are in no bed: two are due, and one has finished.</summary>
    public static IReadOnlyList<DemoPerson> Others { get; } =
    [
        new("P-0021", Stroke with { WeeksSoFar = 1 }),
        new("P-0022", Neck with { WeeksSoFar = 2 }),
        new("P-0023", RightKnee, CameToday: true),
    ];

    /// <summary>The ward's beds. If there are two or more, the last is left free for a visitor.</summary>
    /// <param name="channels">How many each device has; null is as many as its treatment needs.</param>
    public static List<DemoBed> Beds(int count = UsualBeds, int? channels = null)
    {
        var treatments = Array.FindAll(InBeds, treatment => channels is null || treatment.Muscles.Length <= channels);
        var beds = new List<DemoBed>();
        for (var number = 1; number <= count; number++)
        {
            var treatment = treatments[(number - 1) % treatments.Length];
            var isFree = number == count && count > 1;
            var person = isFree
                ? null
                : new DemoPerson(Invariant($"P-{100 + number:0000}"), treatment, HasHistory: number <= treatments.Length);
            var muscles = isFree ? ForVisitor : treatment.Muscles;
            var spare = Enumerable.Repeat(ForVisitor[0], channels ?? 0);
            beds.Add(new DemoBed(number, person, [.. muscles.Concat(spare).Take(channels ?? muscles.Length)]));
        }

        return beds;
    }
}
