using System.Text.Json;
using EmgCluster.Recordings.Simulation;
using EmgCluster.Server.Wards.Control;
using EmgCluster.Sessions.Scoring;

namespace EmgCluster.Sessions.Tests.Scoring;

public class ProgrammeTests
{
    private const string Wrist = """
        { "name": "Wrist extension", "steps": [
          { "kind": "rest", "seconds": 6 },
          { "kind": "timed", "count": 6, "workSeconds": 5, "restSeconds": 4,
            "goals": [{ "channel": "extensor", "aboveMicrovolts": 5 }, { "channel": "flexor", "belowMicrovolts": 20 }] } ] }
        """;

    private const string Mixed = """
        { "steps": [
          { "kind": "repetitions", "sets": 2, "repetitions": 3, "holdSeconds": 1, "restSeconds": 6, "goals": [{ "channel": "extensor", "aboveMicrovolts": 50 }] },
          { "kind": "trace", "count": 2, "restSeconds": 2, "corners": [{ "seconds": 0, "percent": 0 }, { "seconds": 4, "percent": 100 }, { "seconds": 8, "percent": 0 }],
            "goals": [{ "channel": "extensor", "aboveMicrovolts": 100 }] },
          { "kind": "rest", "seconds": 5, "goals": [{ "belowMicrovolts": 5 }] } ] }
        """;

    private static readonly PatientMuscle Extensor = new("extensor") { RestMicrovolts = 2, WorkMicrovolts = 9, Spasms = [new(21, 1, 150)] };
    private static readonly PatientMuscle Flexor = new("flexor") { RestMicrovolts = 4, Tries = new Dictionary<int, double> { [2] = 60, [5] = 60 } };

    [Fact]
    public void Only_the_tries_in_which_the_flexor_stayed_quiet_are_good_and_a_spasm_at_rest_changes_nothing()
    {
        var visit = Perform(Wrist, Extensor, Flexor);

        var programme = visit.End().Programme!;

        var step = programme.Steps[1];
        Assert.Equal([true, false, true, true, false, true], step.Tries.Select(done => done.Good));
        Assert.Equal((6, 4, "finished", 6, 60, "notMet"), (step.Done, step.Good, step.State, step.StartSeconds, step.EndSeconds, programme.Outcome));
        Assert.Equal(9, step.Channels[0].WorkMean!.Value, 0.9);
        Assert.InRange(step.Channels[0].OnsetSeconds!.Value, 0.2, 0.6);
        Assert.InRange(step.Channels[0].ReleaseSeconds!.Value, 0.2, 0.6);
        Assert.Equal([null, null], visit.Status.Channels.Select(channel => channel.GoodRepetitions));
    }

    [Theory]
    [InlineData(25, 0, "notMet")]
    [InlineData(2, 1, "met")]
    public void Resting_tone_is_measured(double microvolts, int good, string outcome)
    {
        var visit = Perform("""{ "steps": [{ "kind": "rest", "seconds": 30, "goals": [{ "belowMicrovolts": 5 }] }] }""", new PatientMuscle("trapezius") { RestMicrovolts = microvolts });

        var programme = visit.End().Programme!;

        Assert.Equal(microvolts, programme.Steps[0].Channels[0].RestMean!.Value, 0.1 * microvolts);
        Assert.Equal((1, good, outcome), (programme.Steps[0].Done, programme.Steps[0].Good, programme.Outcome));
    }

    [Fact]
    public void Each_kind_of_step_is_scored_alone_and_a_file_of_the_same_samples_gives_the_same()
    {
        PatientMuscle[] muscles = [new("extensor") { WorkMicrovolts = 100, Tries = new Dictionary<int, double> { [2] = 35, [8] = 250 } }];
        var patient = new SimulatedPatient(muscles);
        var visit = Start(Mixed, muscles);
        var samples = new List<float>();
        var heard = 0;
        while (visit.Status.Programme!.State != "finished" && samples.Count < 120_000)
        {
            var more = patient.Take(0.2)[0];
            samples.AddRange(more);
            visit.Play(more);
            visit.Reload();
            foreach (var cue in Cues(visit)[heard..])
            {
                Obey(patient, cue);
                heard++;
            }
        }

        var live = visit.End().Programme!;

        Assert.Equal([(6, 5), (2, 1), (1, 1)], live.Steps.Select(step => (step.Done, step.Good)));
        Assert.Equal(["repetitions", "rest", "repetitions", "rest", "trace", "rest", "trace", "rest", "relax", "finished"], Cues(visit).Select(cue => cue.Kind));
        Assert.Equal(StoredJson.Write(live).Replace(Visit.Device, "file", StringComparison.Ordinal), StoredJson.Write(Offline(Mixed, "extensor", [.. samples])));
    }

    [Fact]
    public void Programme_waits_pauses_skips_and_repeats()
    {
        var visit = Start(Wrist.Replace("\"name\"", "\"waitForStart\": true, \"name\"", StringComparison.Ordinal), Extensor, Flexor);
        string After(string? command, int seconds)
        {
            visit.Do(session => command?.Split(',').ToList().ForEach(each => session.Steer(new Steering(each))));
            Enumerable.Range(0, seconds).ToList().ForEach(_ => visit.Play(Signals.Rest[..1000]));
            visit.Reload();
            var programme = visit.Status.Programme!;
            return $"{programme.State} {visit.Status.Phase} {programme.Step} {programme.Cues.ElementAtOrDefault(0)?.Kind} {string.Join(',', programme.Steps.Select(step => $"{step.State}:{step.Done}"))}";
        }

        Assert.Equal("waiting waiting 0  pending:0,pending:0", After(null, 4));
        Assert.Equal("running exercise 1 work finished:1,running:1", After(Steering.Start, 17));
        Assert.Equal("paused pause 1  finished:1,running:1", After(Steering.Pause, 20));
        Assert.Equal("running exercise 1 rest finished:1,running:1", After(Steering.Resume, 2));
        Assert.Equal("running exercise 1 rest finished:1,running:2", After(null, 7));
        Assert.Equal("running exercise 2 work finished:1,skipped:2,running:0", After(Steering.Repeat, 4));
        Assert.Equal("finished waiting   finished:1,skipped:2,skipped:0", After(Steering.Skip, 1));
        Assert.Equal("running exercise 3 rest finished:1,skipped:2,skipped:0,running:1", After(Steering.Repeat, 9));
    }

    [Fact]
    public void Moving_a_goal_leaves_earlier_tries_as_they_were()
    {
        var patient = new SimulatedPatient([Extensor, new("flexor")]);
        var visit = Start(Wrist, Extensor, Flexor);
        var seconds = patient.Perform(JsonElement.Parse(Wrist));
        visit.Play(patient.Take(22));

        visit.Do(session => session.Steer(new Steering(Steering.SetGoals) { Step = 1, Goals = [new Goal { Channel = "extensor", AboveMicrovolts = 30 }] }));
        visit.Play(patient.Take(seconds - 22));

        Assert.Equal([true, true, false, false, false, false], visit.End().Programme!.Steps[1].Tries.Select(done => done.Good));
        Assert.Equal(30, visit.Session.Record.Plan.Programme!.Steps[1].Goals[0].AboveMicrovolts);
    }

    [Fact]
    public void Calibration_holds_the_programme_which_then_starts_over_with_the_mvc()
    {
        const string Json = """{ "steps": [{ "kind": "timed", "count": 2, "workSeconds": 2, "restSeconds": 2, "goals": [{ "abovePercent": 50 }] }] }""";
        var visit = new Visit(new SessionPlan { Programme = ProgrammeJson.Read(Json) });
        visit.Play(Signals.Rest);
        var unscored = visit.Status.Programme!.Steps[0];

        visit.Calibrate(Signals.Efforts, Signals.Mvc);
        visit.Play(Signals.Rest[..1000]);

        var programme = visit.Status.Programme!;
        Assert.Equal((1, null), (unscored.Done, unscored.Good));
        Assert.Contains("Calibrate", unscored.Reason, StringComparison.Ordinal);
        Assert.Equal((0, 0, "work", 2), (programme.Steps[0].Done, programme.Steps[0].Good, programme.Cues[1].Kind, Math.Round(programme.Cues[1].StartsInSeconds, 2)));
    }

    [Fact]
    public void Programme_of_an_upload_from_long_ago_is_loaded_at_its_start()
    {
        var plan = new SessionPlan { Devices = ["file"], Programme = ProgrammeJson.Read(Wrist), Upload = new UploadSource([], []) };

        var session = Session.Start(new SessionRecord("s1", "north", null, null, plan, DateTimeOffset.UnixEpoch), TimeProvider.System);

        Assert.Equal(0, session.TakeChanges()!.Events.Single(lasting => lasting.Type == SessionEventTypes.ProgrammeSteered).StartSeconds);
    }

    [Fact]
    public void Electrode_that_is_off_meets_no_goal_to_relax()
    {
        var visit = new Visit(new SessionPlan { Programme = ProgrammeJson.Read("""{ "steps": [{ "kind": "rest", "seconds": 15, "goals": [{ "belowMicrovolts": 5 }] }] }""") });
        visit.Play(Signals.ElectrodeOff);

        var programme = visit.End().Programme!;

        Assert.Equal((null, null, "unscored"), (programme.Steps[0].Good, programme.Steps[0].Channels[0].RestMean, programme.Outcome));
    }

    [Fact]
    public void Goal_is_offered_from_a_rest_and_a_few_tries()
    {
        PatientMuscle[] muscles = [new("extensor") { WorkMicrovolts = 12 }, new("flexor") { RestMicrovolts = 4 }];
        var patient = new SimulatedPatient(muscles);
        var visit = Start(Wrist.Replace("\"name\"", "\"waitForStart\": true, \"name\"", StringComparison.Ordinal), muscles);

        visit.Play(patient.Take(patient.Repeat(3, holdSeconds: 2, afterSeconds: 5) + 8));

        GoalSuggestion[] offered = [];
        visit.Do(session => offered = GoalSuggestion.For(session));
        Assert.InRange(offered[0].AboveMicrovolts!.Value, 6, 9);
        Assert.InRange(offered[1].BelowMicrovolts!.Value, 7, 9);
        Assert.Null(offered[1].AboveMicrovolts);
    }

    [Theory]
    [InlineData("""{ "steps": [] }""", "The programme: it needs 1 to 100 steps.")]
    [InlineData("""{ "steps": [{ "kind": "rest", "seconds": 5 }, { "kind": "jump" }] }""", "Step 2: its kind must be")]
    [InlineData("""{ "steps": [{ "kind": "rest", "seconds": 5 }, { "seconds": 5 }] }""", "Step 2 needs a kind")]
    [InlineData("""{ "steps": [{ "kind": "timed", "count": 3 }] }""", "Step 1: a timed step needs workSeconds.")]
    [InlineData("""{ "steps": [{ "kind": "rest", "seconds": -5 }] }""", "Step 1: seconds must be from 0.2 to 3600, and is -5.")]
    [InlineData("""{ "steps": [{ "kind": "rest", "seconds": "5" }] }""", "Step 1: the value of seconds is of the wrong kind.")]
    [InlineData("""{ "steps": [{ "kind": "rest", "secs": 5 }] }""", "Step 1 has an unknown member, secs.")]
    [InlineData("""{ "steps": [{ "kind": "rest", "seconds": 5, "count": 2 }] }""", "Step 1: a rest step has no count.")]
    [InlineData("""{ "steps": [{ "kind": "rest", "seconds": 5, "goals": [{ "channel": "a" }] }] }""", "Step 1: a goal needs")]
    [InlineData("""{ "steps": [{ "kind": "rest", "seconds": 5, "goals": [{ "abovePercent": 9, "belowPercent": 5 }] }] }""", "Step 1: a goal cannot be met")]
    [InlineData("""{ "steps": [{ "kind": "trace", "corners": [{ "seconds": 0 }, { "seconds": 5 }] }] }""", "Step 1: a trace needs a goal")]
    [InlineData("""{ "steps": [null] }""", "Step 1: it is empty.")]
    [InlineData("""{ "steps": [ """, "not valid JSON")]
    public void Bad_programme_is_refused_with_its_step_and_cause(string json, string message) =>
        Assert.Contains(message, Assert.Throws<RefusalException>(() => ProgrammeJson.Read(json)).Message, StringComparison.Ordinal);

    private static Visit Start(string json, params PatientMuscle[] muscles) =>
        new(new SessionPlan { Programme = ProgrammeJson.Read(json) }.WithTargets()) { Names = [.. muscles.Select(muscle => muscle.Channel)] };

    private static Visit Perform(string json, params PatientMuscle[] muscles)
    {
        var patient = new SimulatedPatient(muscles);
        var visit = Start(json, muscles);
        visit.Play(patient.Take(patient.Perform(JsonElement.Parse(json))));
        return visit;
    }

    private static List<ProgrammeCue> Cues(Visit visit) =>
        [.. visit.Events.Where(lasting => lasting.Type == SessionEventTypes.Cue).Select(lasting => StoredJson.Read<ProgrammeCue>(lasting.Detail!))];

    private static void Obey(SimulatedPatient patient, ProgrammeCue cue)
    {
        if (cue.Kind == "repetitions")
        {
            patient.Repeat(3, holdSeconds: 2, afterSeconds: 2);
        }
        else if (cue.Kind == "trace")
        {
            patient.Trace([(0, 0), (4, 100), (8, 0)]);
        }
    }

    private static ProgrammeStatus Offline(string json, string name, float[] samples)
    {
        var settings = AnalysisSettings.Default with { TargetMvcPercent = null };
        var file = new RecordedSession([(name, "uV", Visit.Rate, samples.Length)]);
        var pipeline = new ChannelPipeline(Visit.Rate, settings);
        pipeline.Process(samples, file.Sinks[0]);
        pipeline.Complete(file.Sinks[0]);
        return file.Score(ProgrammeJson.Read(json), settings);
    }
}
