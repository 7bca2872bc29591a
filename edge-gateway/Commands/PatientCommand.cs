using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using EmgCluster.Gateway.Sources;
using EmgCluster.Recordings.Simulation;

namespace EmgCluster.Gateway.Commands;

internal sealed class PatientCommand : SourceCommand
{
    private const double HighestMicrovolts = 5000;
    private const double WidestScatterPercent = 25;

    private static readonly string[] UsualMuscles = ["Quadriceps left=2,150,8", "Quadriceps right=2,200,8"];

    private readonly Option<string[]> _muscles = Flag.Repeated(
        "--muscle",
        "NAME=REST,WORK[,SCATTER]",
        "A channel, its RMS in microvolts at rest and in a try, and how far tries scatter in percent. "
        + "Repeat it for each. [default: two quadriceps]");

    private readonly Option<string?> _programme = Flag.Text(
        "--programme",
        "FILE",
        "The session's programme, for the shape of a trace and the length of a hold.");

    public PatientCommand()
        : base("patient", "Publish a simulated patient who follows the cues of their session's programme.") =>
        Array.ForEach<Option>([_muscles, _programme], Options.Add);

    protected override Source CreateSource(ParseResult parsed, string device)
    {
        var muscles = parsed.GetValue(_muscles) is { Length: > 0 } given ? given : UsualMuscles;
        var patient = new SimulatedPatient([.. muscles.Select(ReadMuscle)], seed: SimulatedSource.SeedOf(device));
        return new PatientSource(patient, ReadProgramme(parsed.GetValue(_programme)));
    }

    private PatientMuscle ReadMuscle(string text)
    {
        var split = text.LastIndexOf('=');
        var numbers = Array.ConvertAll(
            text[(split + 1)..].Split(','),
            number => double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : double.NaN);
        var scatter = numbers.ElementAtOrDefault(2);
        var isSound = split > 0 && numbers.Length is 2 or 3 && scatter <= WidestScatterPercent
            && Array.TrueForAll(numbers, number => number is >= 0 and <= HighestMicrovolts);
        if (!isSound)
        {
            var wanted = FormattableString.Invariant($"a name, two levels of up to {HighestMicrovolts} microvolts ")
                + FormattableString.Invariant($"and perhaps a scatter of up to {WidestScatterPercent}, such as Biceps=2,150,8");
            throw Flag.Refusal(_muscles, text, wanted);
        }

        return new PatientMuscle(text[..split]) { RestMicrovolts = numbers[0], WorkMicrovolts = numbers[1], Variability = scatter / 100 };
    }

    private JsonElement? ReadProgramme(string? path)
    {
        if (path is null)
        {
            return null;
        }

        try
        {
            var programme = JsonElement.Parse(Flag.FileText(path, "programme")!);

            // This throws unless there is a list of steps.
            _ = programme.GetProperty("steps").GetArrayLength();
            return programme;
        }
        catch (Exception wrong) when (wrong is JsonException or InvalidOperationException or KeyNotFoundException)
        {
            throw Flag.Refusal(_programme, path, "a JSON file with a list of \"steps\"");
        }
    }
}
