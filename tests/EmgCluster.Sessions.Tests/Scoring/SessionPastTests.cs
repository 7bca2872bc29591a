using CsCheck;
using EmgCluster.Server.Wards.Control;

namespace EmgCluster.Sessions.Tests.Scoring;

public class SessionPastTests
{
    private static readonly Programme Timed = ProgrammeJson.Read("""
        { "steps": [
          { "kind": "timed", "count": 4, "workSeconds": 1.5, "restSeconds": 1.5, "goals": [{ "aboveMicrovolts": 50 }] },
          { "kind": "rest", "seconds": 9, "goals": [{ "belowMicrovolts": 50 }] },
          { "kind": "timed", "count": 9, "workSeconds": 1.5, "restSeconds": 1.5, "goals": [{ "aboveMicrovolts": 50 }] } ] }
        """);

    private static readonly Programme SelfPaced = ProgrammeJson.Read("""{ "steps": [{ "kind": "repetitions", "sets": 2, "repetitions": 3 }] }""");

    private static readonly Action<Visit>[] Steps =
    [
        visit => visit.Play(Signals.Strong),
        visit => visit.Play(Signals.Strong, Signals.Weak),
        visit => visit.Play(Signals.Weak),
        visit => visit.Play(Signals.ElectrodeOff),
        visit => visit.EndStream(),
        visit => visit.Do(SessionSteering.RestartCount),
        visit => visit.Change(plan => plan with { Channels = Visit.Quadriceps(Signals.Mvc) }),
        visit => visit.Change(plan => plan with { Programme = null }),
        visit => visit.Change(plan => plan with { Programme = Timed }),
        visit => visit.Change(plan => plan with { Programme = SelfPaced }),
        visit => Steer(visit, Steering.Repeat),
        visit => Steer(visit, Steering.Skip),
    ];

    [Fact]
    public void Session_that_runs_on_holds_neither_its_contractions_nor_its_settled_levels_and_is_never_read_again()
    {
        var visit = new Visit(new SessionPlan { Programme = Timed });

        visit.Play([.. Signals.Strong, .. Signals.Strong, .. Signals.Strong, .. Signals.Strong]);

        var channel = visit.Session.Scores.All[0];
        Assert.Throws<PastReleasedException>(() => channel.Contractions);
        Assert.Throws<PastReleasedException>(() => channel.Levels.CopyTo(channel.Levels.End - 600, new LevelPoint[1]));
        Assert.Equal(20, visit.End().Channels[0].ContractionCount);
        Assert.Equal((20, 0), (visit.Report.Channels[0].Contractions.Count, visit.Rereadings));
    }

    [Fact]
    public void Releasing_the_past_changes_no_figure_or_event_of_any_history()
    {
        var rereadings = 0;
        foreach (var seed in Enumerable.Range(1, 25))
        {
            var history = Gen.Int[0, Steps.Length - 1].Array[10].Generate(new PCG(1, (ulong)seed), null, out _);
            var plan = new SessionPlan { Channels = Visit.Quadriceps(), Programme = seed % 3 == 0 ? null : Timed };
            Visit[] twins = [new(plan), new(plan) { KeepsPast = true }];
            foreach (var step in history.Select(place => Steps[place]).Prepend(Steps[0]).Append(visit => visit.End()))
            {
                Array.ForEach(twins, step);
                Assert.Equal(StoredJson.Write(twins[1].Status), StoredJson.Write(twins[0].Status));
            }

            Assert.Equal(StoredJson.Write(twins[1].Events), StoredJson.Write(twins[0].Events));
            Assert.Equal(AnalysisJson.Serialize(twins[1].Report), AnalysisJson.Serialize(twins[0].Report));
            rereadings += twins[0].Rereadings;
        }

        Assert.InRange(rereadings, 25, 250);
    }

    private static void Steer(Visit visit, string command)
    {
        if (visit.Session.Record.Plan.Programme is not null)
        {
            visit.Do(session => session.Steer(new Steering(command)));
        }
    }
}
