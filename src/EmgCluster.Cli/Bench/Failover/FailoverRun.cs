using EmgCluster.Cli.Shell;
using EmgCluster.Gateway;
using EmgCluster.Gateway.Playing;
using EmgCluster.Recordings.Simulation;
using EmgCluster.Storage.Databases;
using static System.FormattableString;

namespace EmgCluster.Cli.Bench.Failover;

/// <param name="Calm">How long the load runs before the first kill.</param>
internal sealed record FailoverPlan(int Devices, int Channels, TimeSpan Calm, int Kills);

/// <param name="FalseEvictions">How often the cluster gave up a silo that was running.</param>
/// <param name="FailoverSeconds">For each kill, the time until every device was live again.</param>
/// <param name="RestartSeconds">The same after all silos were killed, and started again at once.</param>
internal sealed record FailoverResult(
    int Silos,
    int Devices,
    int Channels,
    double Rate,
    double LoadSeconds,
    int FalseEvictions,
    IReadOnlyList<double> FailoverSeconds,
    double RestartSeconds);

/// <summary>
/// Three silo processes, and the real gateway in this one. A killed silo's devices move to the next, which is the next to be killed.
/// </summary>
internal sealed class FailoverRun : IAsyncDisposable
{
    private const int SiloCount = 3;
    private const double Rate = 2000;

    private readonly SiloProcess[] _silos;
    private readonly List<EdgeGateway> _gateways = [];
    private readonly Dictionary<string, Playback> _playbacks = [];

    private FailoverRun(string postgres) => _silos = [.. Enumerable.Range(0, SiloCount).Select(_ => new SiloProcess(postgres))];

    public static async Task<FailoverResult> Measure(string postgres, FailoverPlan plan, CancellationToken stop)
    {
        using var schema = PostgresScratch.Make(postgres);
        await using var run = new FailoverRun(schema.ConnectionString);
        await run.StartAll(stop);
        run.StartLoad(plan);
        await run.UntilLive(run._silos[0], () => { }, stop);
        Terminal.Warn(Invariant($"Every device is live. Watching for {plan.Calm.TotalSeconds} s."));
        await Task.Delay(plan.Calm, stop);

        var failovers = new List<double>();
        for (var kill = 0; kill < plan.Kills; kill++)
        {
            failovers.Add(await run.KillAndReplace(kill, stop));
        }

        var restart = await run.KillAndReplaceAll(stop);
        return new FailoverResult(
            SiloCount,
            plan.Devices,
            plan.Channels,
            Rate,
            plan.Calm.TotalSeconds,
            run._silos.Sum(silo => silo.Evictions),
            failovers,
            restart);
    }

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(_gateways.Select(gateway => gateway.DisposeAsync().AsTask()));
        Array.ForEach(_silos, silo => silo.Dispose());
    }

    private static double Seconds(DateTimeOffset from, DateTimeOffset to) => Math.Round(Math.Max(0, (to - from).TotalSeconds), 2);

    private Task StartAll(CancellationToken stop) => Task.WhenAll(_silos.Select(silo => silo.Start(stop)));

    private void StartLoad(FailoverPlan plan)
    {
        var exercise = EmgSimulator.Generate(new SimulationOptions { RateHz = Rate });
        var layout = new SignalLayout(
            Rate,
            [.. Enumerable.Range(1, plan.Channels).Select(channel => Invariant($"Channel {channel}"))],
            [EmgSimulator.Unit]);
        _gateways.AddRange(
            _silos.Select(
                (_, first) =>
                    new EdgeGateway(
                        new GatewayOptions { Brokers = [.. _silos[first..].Concat(_silos[..first]).Select(silo => silo.Broker)] })));
        for (var bed = 0; bed < plan.Devices; bed++)
        {
            var id = Invariant($"bed-{bed + 1}");
            var gateway = _gateways[bed % SiloCount];
            _playbacks[id] = gateway.Play(
                gateway.Open(id),
                new LoopedFeed(layout, [.. Enumerable.Repeat((exercise, bed * 1237), plan.Channels)]));
        }
    }

    private async Task<double> KillAndReplace(int turn, CancellationToken stop)
    {
        var victim = _silos[turn % SiloCount];
        var killedAt = DateTimeOffset.MinValue;
        var liveAt = await UntilLive(_silos[(turn + 2) % SiloCount], () => killedAt = victim.Kill(), stop);
        Terminal.Warn(Invariant($"Kill {turn + 1}: live again after {Seconds(killedAt, liveAt)} s."));
        await victim.Start(stop);
        return Seconds(killedAt, liveAt);
    }

    private async Task<double> KillAndReplaceAll(CancellationToken stop)
    {
        var killedAt = _silos.Min(silo => silo.Kill());
        await StartAll(stop);
        using var watch = new LiveWatch(_silos[0], _playbacks);
        return Seconds(killedAt, await watch.UntilSteady(stop));
    }

    /// <summary>Causes the fault once all is live at the witness, and returns when all is so again.</summary>
    private async Task<DateTimeOffset> UntilLive(SiloProcess witness, Action fault, CancellationToken stop)
    {
        using var watch = new LiveWatch(witness, _playbacks);
        await watch.UntilSteady(stop);
        fault();
        return await watch.UntilSteady(stop);
    }
}
