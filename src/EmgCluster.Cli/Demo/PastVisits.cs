using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using EmgCluster.Gateway.Sources;
using EmgCluster.Recordings;
using EmgCluster.Recordings.Simulation;

namespace EmgCluster.Cli.Demo;

/// <summary>
/// Gives a made-up person a course and its visits so far. Each visit is simulated, uploaded and scored like any recording.
/// </summary>
internal sealed class PastVisits(DemoApi api, DemoPerson person, JsonNode programme)
{
    private const int WeekDays = 7;

    /// <summary>How many days of the course's present week have passed.</summary>
    private const int DaysIntoWeek = 2;

    private const double MissedShare = 0.12;
    private const double RateHz = 1000;

    private readonly Random _chance = new(SimulatedSource.SeedOf(person.Code));

    /// <param name="recovery">From 0, the first day of the course, to 1, today.</param>
    public static PatientMuscle MuscleOf(DemoMuscle muscle, int index, double recovery = 1) => new(DemoBed.Channel(index))
    {
        RestMicrovolts = muscle.Rest * double.Lerp(muscle.FirstRestShare, 1, recovery),
        WorkMicrovolts = muscle.Work * double.Lerp(muscle.FirstWorkShare, 1, recovery),
        Variability = muscle.ScatterPercent / 100,
    };

    public static object Ratings(double recovery, Random chance) => new
    {
        pain = Math.Round(double.Lerp(5.5, 1.5, recovery) + chance.NextDouble()),
        borg = Math.Round(double.Lerp(6, 3.5, recovery) + chance.NextDouble()),
    };

    public async Task FileAsync(CancellationToken stop)
    {
        var treatment = person.Treatment;
        var days = (treatment.WeeksSoFar * WeekDays) + DaysIntoWeek;
        var first = DateTime.Today.AddDays(-days);
        await api.Put($"people/{person.Code}/course", new { treatment.VisitsPerWeek, startsOn = DateOnly.FromDateTime(first) }, stop);
        for (var day = 0; day < days; day++)
        {
            // This spreads the week's visits evenly over its seven days.
            var isPlanned = (day % WeekDays * treatment.VisitsPerWeek % WeekDays) < treatment.VisitsPerWeek;
            if (isPlanned && _chance.NextDouble() >= MissedShare)
            {
                // A visit starts between 9:00 and 15:00, on a five-minute mark.
                var start = first.AddDays(day).AddHours(9).AddMinutes(5 * _chance.Next(72));
                await FileAsync(start, (double)day / days, stop);
            }
        }

        if (person.CameToday)
        {
            await FileAsync(DateTime.Today + (DateTime.Now.TimeOfDay * 0.9), recovery: 1, stop);
        }
    }

    private async Task FileAsync(DateTime at, double recovery, CancellationToken stop)
    {
        var muscles = person.Treatment.Muscles;
        var patient = new SimulatedPatient(
            [.. muscles.Select((muscle, index) => MuscleOf(muscle, index, recovery))],
            RateHz,
            _chance.Next());
        var samples = patient.Take(patient.Perform(JsonSerializer.SerializeToElement(programme)) + 2);
        using var file = new MemoryStream();
        using var recording = new MemoryRecording(
            RateHz,
            EmgSimulator.Unit,
            [.. samples.Select((channel, index) => (DemoBed.Channel(index), channel))]);
        await EdfWriter.WriteAsync(recording, file, stop);

        (string Name, object? Value)[] query =
        [
            ("person", person.Code),
            ("at", new DateTimeOffset(at).ToString("O", CultureInfo.InvariantCulture)),
            ("template", person.Treatment.Template),
            .. muscles.Select(muscle => ("muscle", muscle.Muscle)),
            .. muscles.Select(muscle => ("side", muscle.Side)),
            .. muscles.Where(muscle => muscle.Mvc is not null).Select(muscle => ("mvc", muscle.Mvc)),
        ];
        var parameters = query.Select(each =>
            $"{each.Name}={Uri.EscapeDataString(Convert.ToString(each.Value, CultureInfo.InvariantCulture) ?? "")}");
        var session = await api.Post($"recordings?{string.Join('&', parameters)}", new ByteArrayContent(file.ToArray()), stop);
        await api.Put($"sessions/{session["id"]}/ratings", Ratings(recovery, _chance), stop);
    }
}
