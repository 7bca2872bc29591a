using System.Text.Json.Nodes;
using System.Xml.Linq;
using EmgCluster.Recordings;
using EmgCluster.Recordings.Simulation;

namespace EmgCluster.Cli.Tests.Fatigue;

public sealed class FatigueCommandTests : IDisposable
{
    private static readonly SimulationOptions Curls = new() { HoldSeconds = 1.8, RestSeconds = 1.4, RampSeconds = 0.8, MedianFrequencyFall = 0.3 };

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Evaluate_reproduces_the_toolbox_and_measures_the_model_on_unseen_people()
    {
        var json = JsonNode.Parse(await Succeed("fatigue", "evaluate", SharedData.PathOf("fatigue/master_df.csv"), "--json", "--out", _folder.Path))!;

        Assert.Equal((420, 396, 11), ((int)json["rows"]!, (int)json["distinctRows"]!, (int)json["people"]!));
        Assert.Equal(0.935, (double)json["toolbox"]!["auc"]!, 0.01);
        Assert.InRange((double)json["toolbox"]!["maeReps"]!, 1.2, 1.5);
        Assert.InRange((double)json["model"]!["maeReps"]!, 0, 1.25);
        Assert.InRange((int)json["model"]!["missed"]!, 0, 2);
        Assert.Equal((1.28, 3, 4), ((double)json["repetitionOnly"]!["maeReps"]!, (int)json["repetitionOnly"]!["missed"]!, (int)json["repetitionOnly"]!["falseAlarms"]!));
        Assert.Equal(["roc.svg", "threshold-sweep.svg"], Plots(_folder.Path));
    }

    [Fact]
    public async Task A_lab_goes_from_recordings_to_an_alert_by_its_own_model()
    {
        for (var person = 1; person <= 3; person++)
        {
            await Record($"p{person}-1.csv", Curls with { Seed = person });
        }

        var (table, model, plots) = (_folder.File("table.csv"), _folder.File("lab.json"), _folder.File("plots"));
        var unseen = await Record("unseen.csv", Curls with { Seed = 9 });

        await Succeed("fatigue", "dataset", _folder.Path, "--labels", Write("labels.csv", "id;label\np1-1;5\np2-1;5\np3-1;5\np4-1;NA\n"), "--skip-missing", "--out", table);
        await Succeed("fatigue", "train", table, "--name", "our curls", "--out", model);
        var prediction = JsonNode.Parse(await Succeed("fatigue", "predict", unseen, "--model", model, "--json", "--out", plots))!;
        var report = JsonNode.Parse(await Succeed("analyze", unseen, "--fatigue-alert", "classifier", "--fatigue-model", model, "--json"))!;

        Assert.Equal(1 + 30, File.ReadLines(table).Count());
        Assert.InRange((int)prediction["channels"]![0]!["fatigue"]!["sets"]![0]!["triggerRepetition"]!, 5, 7);
        Assert.Equal(["1-median-frequency.svg", "1-probability.svg", "1-repetitions.svg", "1-rms.svg"], Plots(plots));
        Assert.Contains("our curls", (string)report["channels"]![0]!["fatigue"]!["alerts"]![0]!["message"]!);
        Assert.Equal("our curls", (string)report["settings"]!["fatigue"]!["model"]!["name"]!);
    }

    [Fact]
    public async Task Predict_prints_the_same_verdict_in_volts_as_in_microvolts()
    {
        static IEnumerable<string> Verdict(string table) => table.Split('\n').Skip(2).Select(line => line.StartsWith("Model", StringComparison.Ordinal) ? line : line.Split(' ')[^1]);

        var microvolts = await Succeed("fatigue", "predict", await Record("uv.csv", Curls));
        var volts = await Succeed("fatigue", "predict", await Record("v.csv", Curls, 1e-6f));

        Assert.Contains("fatigue by repetition", volts);
        Assert.Equal(Verdict(microvolts), Verdict(volts));
    }

    [Fact]
    public async Task Too_few_repetitions_are_named() =>
        Assert.Contains("two.csv has too few repetitions: 2", await Fail("predict", await Record("two.csv", Curls with { Repetitions = 2 })));

    [Fact]
    public async Task Rate_too_low_is_named() =>
        Assert.Contains("250 Hz is too low", await Fail("predict", await Record("slow.csv", Curls with { RateHz = 250, MedianFrequencyHz = 60 })));

    [Fact]
    public async Task Damaged_model_is_named() =>
        Assert.Contains("lab.json is damaged", await Fail("predict", await Record("set.csv", Curls), "--model", Write("lab.json", "{\"version\": 1, \"na")));

    [Fact]
    public async Task One_class_only_is_named() =>
        Assert.Contains("one class only", await Fail("train", Write("table.csv", "file_id,rep,is_fatigued\na,1,0\nb,1,0\nc,1,0\n"), "--features", "rep"));

    [Fact]
    public async Task Label_with_no_file_is_named() =>
        Assert.Contains("no file for the label 07-01", await Fail("dataset", _folder.Path, "--labels", Write("labels.csv", "id;label\n07-01;4\n")));

    [Fact]
    public async Task Missing_channel_lists_those_present()
    {
        await Record("a.csv", Curls);

        var message = await Fail("dataset", _folder.Path, "--labels", Write("labels.csv", "id;label\na;4\n"), "--channel", "Emg_1");

        Assert.Matches("no channel \"Emg_1\".*\"biceps\"", message);
    }

    [Fact]
    public async Task Out_never_replaces_an_input()
    {
        await Record("a.csv", Curls);
        var labels = Write("labels.csv", "id;label\na;4\n");

        Assert.Contains("left alone", await Fail("dataset", _folder.Path, "--labels", labels, "--out", labels));
        Assert.Equal("id;label\na;4\n", File.ReadAllText(labels));
    }

    private static async Task<string> Succeed(params string[] arguments)
    {
        using var emg = ChildProcess.Emg(arguments);
        await emg.Finished();
        Assert.True(emg.ExitCode == 0, emg.Error);
        return emg.Output;
    }

    private static async Task<string> Fail(params string[] arguments)
    {
        using var emg = ChildProcess.Emg(["fatigue", .. arguments]);
        await emg.Finished();
        Assert.Equal((2, ""), (emg.ExitCode, emg.Output));
        return emg.Error;
    }

    private static IEnumerable<string?> Plots(string folder) =>
        Directory.GetFiles(folder, "*.svg").Where(path => XDocument.Load(path).Root!.Name.LocalName == "svg").Select(Path.GetFileName).Order(StringComparer.Ordinal);

    private async Task<string> Record(string name, SimulationOptions options, float scale = 1)
    {
        using var recording = new MemoryRecording(options.RateHz, null, ("biceps", [.. EmgSimulator.Generate(options).Select(sample => sample * scale)]));
        await using var file = File.Create(_folder.File(name));
        await CsvWriter.WriteAsync(recording, file, CancellationToken.None);
        return _folder.File(name);
    }

    private string Write(string name, string text)
    {
        File.WriteAllText(_folder.File(name), text);
        return _folder.File(name);
    }
}
