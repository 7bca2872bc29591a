using System.Collections.Concurrent;
using System.Diagnostics;
using EmgCluster.Cli.Shell;
using EmgCluster.Storage.Databases;
using static System.FormattableString;

namespace EmgCluster.Cli.Bench.Chaos;

/// <param name="Longest">No further burst of faults begins after this.</param>
/// <param name="Verbose">Passes the silos' logs on.</param>
internal sealed record ChaosPlan(int Seed, int Faults, int Beds, TimeSpan Longest, bool Verbose);

/// <param name="Faults">How many were run.</param>
/// <param name="Visits">Sessions that were started for a person and ended.</param>
/// <param name="Rejoins">How often a silo left the cluster and joined again within its process.</param>
/// <param name="RecoverySeconds">
/// For each burst, from its last fault's end until every bed had caught up and every silo was healthy.
/// </param>
/// <param name="Wrong">Each thing that was not as it should be. The run has passed if there is none.</param>
internal sealed record ChaosResult(
    int Seed,
    int Faults,
    IReadOnlyDictionary<string, int> Kinds,
    double Seconds,
    int Visits,
    int Calibrations,
    int Programmes,
    long Samples,
    int Reports,
    int Contractions,
    int Rejoins,
    IReadOnlyList<double> RecoverySeconds,
    IReadOnlyList<string> Wrong);

/// <summary>Three silo processes and a working ward, struck by one burst of faults after another.</summary>
internal sealed class ChaosRun : IAsyncDisposable
{
    private const int SiloCount = 3;

    /// <summary>A cluster that is not whole this long after its last fault has not mended by itself.</summary>
    private static readonly TimeSpan Hopeless = TimeSpan.FromMinutes(3);

    private readonly ChaosPlan _plan;
    private readonly OwnPostgres? _postgres;
    private readonly ChaosSilo[] _silos;
    private readonly ClusterApi _api;
    private readonly List<ChaosBed> _beds = [];
    private readonly List<Fault> _faults = [];
    private readonly List<double> _recoveries = [];
    private readonly ConcurrentQueue<string> _wrong = new();
    private readonly long _began = Stopwatch.GetTimestamp();

    private ChaosRun(ChaosPlan plan, OwnPostgres? postgres, string connection)
    {
        _plan = plan;
        _postgres = postgres;
        _silos = [.. Enumerable.Range(1, SiloCount).Select(number => NewSilo(Invariant($"silo {number}"), connection))];
        _api = new ClusterApi(_silos, Wrong);
    }

    /// <param name="given">A database in which to make a schema. Null starts a PostgreSQL of the run's own.</param>
    public static async Task<ChaosResult> Measure(ChaosPlan plan, string? given, CancellationToken stop)
    {
        await using var own = given is null ? new OwnPostgres() : null;
        if (own is not null)
        {
            await own.Create();
        }

        using var schema = given is null ? null : PostgresScratch.Make(given);
        var connection = schema?.ConnectionString ?? own!.ConnectionString;
        await using var run = new ChaosRun(plan, own, connection);
        return await run.Run(connection, stop);
    }

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(_beds.Select(bed => bed.DisposeAsync().AsTask()));
        await Task.WhenAll(_silos.Select(silo => silo.DisposeAsync().AsTask()));
        _api.Dispose();
    }

    private static async Task Cut(IEnumerable<Link> links, Damage damage, TimeSpan duration)
    {
        var cut = links.ToList();
        cut.ForEach(link => link.Set(damage));
        await Task.Delay(duration);
        cut.ForEach(link => link.Set(Damage.None));
    }

    private async Task<ChaosResult> Run(string connection, CancellationToken stop)
    {
        var therapists = await OpenWard(stop);
        using var enough = new CancellationTokenSource();
        using var leave = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var working = Task.WhenAll(therapists.Select(therapist => Reported(therapist.Work(enough.Token, leave.Token))));
        await StrikeInBursts(stop);

        await enough.CancelAsync();
        leave.CancelAfter(Hopeless);
        await working;
        await Reported(Task.WhenAll(_beds.Select(bed => bed.Finish(leave.Token))));
        stop.ThrowIfCancellationRequested();

        await using var store = Store.Open("", connection);
        var check = new RecordCheck(store.Database, _api, Wrong);
        foreach (var therapist in therapists)
        {
            await Reported(check.Check(therapist, leave.Token));
        }

        foreach (var silo in _silos.Where(silo => silo.Crashes > 0))
        {
            Wrong(Invariant($"The process of {silo.Name} ended by itself {silo.Crashes} times."));
        }

        var visits = therapists.SelectMany(therapist => therapist.Visits).ToList();
        var kinds = _faults.OrderBy(fault => fault.Kind).CountBy(fault => fault.Kind.ToString()).ToDictionary();
        return new ChaosResult(
            _plan.Seed,
            _faults.Count,
            kinds,
            Math.Round(Stopwatch.GetElapsedTime(_began).TotalSeconds),
            visits.Count,
            visits.Count(visit => visit.Calibrated),
            visits.Count(visit => visit.HadProgramme),
            check.Samples,
            check.Reports,
            check.Contractions,
            _silos.Sum(silo => silo.Process.Evictions),
            _recoveries,
            [.. _wrong]);
    }

    private async Task<List<Therapist>> OpenWard(CancellationToken stop)
    {
        if (!await UntilWhole(stop))
        {
            throw new TimeoutException("The silos did not start. Add --verbose to see their logs.");
        }

        await _api.Require(HttpMethod.Put, $"/api/wards/{Therapist.Ward}", new { }, stop);
        for (var number = 1; number <= _plan.Beds; number++)
        {
            var id = Invariant($"bed-{number}");
            await _api.Require(HttpMethod.Put, $"/api/wards/{Therapist.Ward}/beds/{id}", new { }, stop);
            await _api.Require(HttpMethod.Put, $"/api/devices/{id}", new { ward = Therapist.Ward, bed = id }, stop);
            _beds.Add(new ChaosBed(number, _plan.Seed, _silos));
        }

        await UntilWhole(stop);
        return [.. _beds.Select((bed, i) => new Therapist(bed, _api, new Random(_plan.Seed + i + 1)))];
    }

    private async Task StrikeInBursts(CancellationToken stop)
    {
        foreach (var burst in FaultPlan.Bursts(_plan.Seed, _plan.Faults, SiloCount, _plan.Beds))
        {
            if (Stopwatch.GetElapsedTime(_began) > _plan.Longest)
            {
                return;
            }

            Tell(Invariant($"Faults {_faults.Count + 1} to {_faults.Count + burst.Count}: {string.Join("; ", burst)}."));
            _faults.AddRange(burst);
            await Task.WhenAll(burst.Select(Strike));
            var mended = Stopwatch.GetTimestamp();
            var isWhole = await UntilWhole(stop);
            _recoveries.Add(Math.Round(Stopwatch.GetElapsedTime(mended).TotalSeconds, 1));
            if (!isWhole)
            {
                Wrong(Invariant($"The cluster was not whole again {Hopeless.TotalMinutes} minutes after fault {_faults.Count}."));
                return;
            }
        }
    }

    private async Task Strike(Fault fault)
    {
        await Task.Delay(fault.Delay);
        await (fault.Kind switch
        {
            FaultKind.Kill => _silos[fault.Target].Kill(fault.Duration),
            FaultKind.Freeze => _silos[fault.Target].Freeze(fault.Duration),
            FaultKind.DatabaseRestart => RestartDatabase(fault.Duration),
            FaultKind.DatabaseLink => Cut([_silos[fault.Target].ToDatabase], fault.Damage, fault.Duration),
            FaultKind.SiloLink => Cut(DoorInUse(fault.Target), fault.Damage, fault.Duration),
            _ => Cut(_beds[fault.Target].Links, fault.Damage, fault.Duration),
        });
    }

    /// <summary>
    /// The silo that joined last has dialled all the others, and its own port carries nothing. The next one's is then cut with it.
    /// </summary>
    private Link[] DoorInUse(int silo) =>
        _silos[silo].FromSilos.IsInUse ? [_silos[silo].FromSilos] : [_silos[silo].FromSilos, _silos[(silo + 1) % SiloCount].FromSilos];

    /// <summary>A database that is not ours to crash only drops and refuses every connection.</summary>
    private async Task RestartDatabase(TimeSpan downtime)
    {
        if (_postgres is null)
        {
            await Cut(_silos.Select(silo => silo.ToDatabase), Damage.Reset, downtime);
            return;
        }

        await _postgres.Crash();
        await Task.Delay(downtime);
        await _postgres.Start();
    }

    /// <summary>Waits until every silo is healthy, and every bed has stored all that it had taken when the wait began.</summary>
    private async Task<bool> UntilWhole(CancellationToken stop)
    {
        var taken = _beds.ToDictionary(bed => bed, bed => bed.Sent);
        for (var began = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(began) < Hopeless; await Task.Delay(250, stop))
        {
            if (_beds.TrueForAll(bed => bed.Stored > taken[bed])
                && (await Task.WhenAll(_silos.Select(silo => _api.IsHealthy(silo, stop)))).All(well => well))
            {
                return true;
            }
        }

        return false;
    }

    private ChaosSilo NewSilo(string name, string connection) => new(name, connection, line =>
    {
        // The cause of a 500 is always shown, since the same seed may not meet it again.
        if (_plan.Verbose || line.Contains("unhandled exception", StringComparison.OrdinalIgnoreCase))
        {
            Tell($"{name}: {line}");
        }
    });

    private async Task Reported(Task work)
    {
        try
        {
            await work;
        }
        catch (Exception failure) when (failure is InvalidOperationException or OperationCanceledException or Gateway.GatewayException)
        {
            Wrong(failure is OperationCanceledException ? "The ward's work did not come to an end." : failure.Message);
        }
    }

    private void Wrong(string what)
    {
        _wrong.Enqueue(what);
        Tell($"WRONG: {what}");
    }

    private void Tell(string what) => Terminal.Warn(Invariant($"{Stopwatch.GetElapsedTime(_began).TotalSeconds,6:0.0} s  {what}"));
}
