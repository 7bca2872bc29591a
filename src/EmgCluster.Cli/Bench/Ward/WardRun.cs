using EmgCluster.Cli.Shell;
using EmgCluster.Storage.Databases;
using static System.FormattableString;

namespace EmgCluster.Cli.Bench.Ward;

/// <summary>The server in processes of its own; the gateways and a subscriber to every bed in this one.</summary>
internal static class WardRun
{
    /// <summary>A silo still tends its devices and packs their sessions for a while after their last frames.</summary>
    private const double LongestRestSeconds = 20;

    private const double ShortestRestSeconds = 3;

    private static readonly TimeSpan DrainPatience = TimeSpan.FromMinutes(2);

    public static async Task<WardResult> Measure(WardPlan plan, int siloCount, string? postgres, string parent, CancellationToken stop)
    {
        using var schema = postgres is null ? null : PostgresScratch.Make(postgres);
        var scratch = Directory.CreateDirectory(Path.Combine(parent, $"emg-bench-{Guid.NewGuid():N}"));
        var data = Path.Combine(scratch.FullName, "data");
        var silos = Enumerable.Range(0, siloCount).Select(_ => new SiloProcess(schema?.ConnectionString, data)).ToArray();
        try
        {
            await Task.WhenAll(silos.Select(silo => silo.Start(stop)));
            if (plan.WithProgramme)
            {
                await WardProgrammes.Start(plan, silos[0].Url, stop);
            }

            var result = await Load(plan, silos, postgres is null ? "SQLite" : "PostgreSQL", stop);
            Array.ForEach(silos, silo => silo.Kill());
            var (samples, bytes) = await Stored(data, schema?.ConnectionString);
            return result with
            {
                LostSamples = result.SentSamples - (samples * plan.Channels),
                StoredBytesPerSample = Math.Round((double)bytes / Math.Max(1, samples * plan.Channels), 2),
            };
        }
        finally
        {
            Array.ForEach(silos, silo => silo.Dispose());
            scratch.Delete(recursive: true);
        }
    }

    private static async Task<WardResult> Load(WardPlan plan, SiloProcess[] silos, string database, CancellationToken stop)
    {
        await using var load = new WardLoad(plan, [.. silos.Select(silo => silo.Broker)]);
        using var subscriber = new TickReader(silos[0], TimeSpan.FromMilliseconds(10), load.Analysed);
        Terminal.Warn(Invariant($"Warming up for {plan.WarmUp.TotalSeconds} s, then measuring for {plan.Measured.TotalSeconds} s."));
        var usage = new List<Usage>();
        for (var part = 0; part <= Delays.Parts; part++)
        {
            var wait = load.MeasuredFrom + (plan.Measured * part / Delays.Parts) - DateTimeOffset.UtcNow;
            await Task.Delay(wait > TimeSpan.Zero ? wait : TimeSpan.Zero, stop);
            usage.Add(Usage.Now(silos));
        }

        await load.Finish(DrainPatience, stop);
        var rest = TimeSpan.FromSeconds(Math.Clamp(plan.Measured.TotalSeconds / 2, ShortestRestSeconds, LongestRestSeconds));
        await Task.Delay(rest, stop);
        var rested = Usage.Now(silos);
        await Task.Delay(rest, stop);
        var idle = Usage.Now(silos);
        return new WardResult(
            plan.Beds,
            plan.Channels,
            plan.Rate,
            plan.Measured.TotalSeconds,
            plan.WarmUp.TotalSeconds,
            silos.Length,
            database,
            Environment.ProcessorCount)
        {
            StepMicrovolts = plan.StepMicrovolts,
            Programme = plan.WithProgramme,
            MedianLatencyMs = load.Results.Milliseconds(0.5),
            P99LatencyMs = load.Results.Milliseconds(0.99),
            P99LatencyMsOverTime = load.Results.MillisecondsOverTime(0.99),
            MaxLatencyMs = load.Results.Milliseconds(1),
            MedianAckMs = load.Acks.Milliseconds(0.5),
            P99AckMs = load.Acks.Milliseconds(0.99),
            SentSamples = load.SamplesSent * plan.Channels,
            CpuPercent = usage[^1].PercentSince(usage[0], each => each.Server),
            IdleCpuPercent = idle.PercentSince(rested, each => each.Server),
            GeneratorCpuPercent = usage[^1].PercentSince(usage[0], each => each.Generator),
            MemoryMb = idle.PeakMb,
            MemoryMbOverTime = [.. usage.Skip(1).Select(each => each.Mb)],
            CpuPercentOverTime = [.. usage.Zip(usage.Skip(1), (before, after) => after.PercentSince(before, each => each.Server))],
        };
    }

    /// <summary>What survives the killing of every silo: the samples of one channel of every bed, and the size of all.</summary>
    private static async Task<(long Samples, long Bytes)> Stored(string data, string? postgres)
    {
        await using var store = Store.Open(data, postgres);
        async Task<long> Number(string sql) => (await store.Database.QueryAsync(new Statement(sql), row => row.GetInt64(0))).Single();
        var size = postgres is null
            ? "SELECT page_count * page_size FROM pragma_page_count(), pragma_page_size()"
            : "SELECT CAST(SUM(pg_total_relation_size(oid)) AS BIGINT) FROM pg_class "
                + "WHERE relkind = 'r' AND relnamespace = CAST(current_schema() AS regnamespace)";
        return (await Number("SELECT COALESCE(SUM(count), 0) FROM chunks"), await Number(size));
    }

    private sealed record Usage(DateTimeOffset At, TimeSpan Server, TimeSpan Generator, double Mb, double PeakMb)
    {
        public static Usage Now(SiloProcess[] silos)
        {
            var processes = Array.ConvertAll(silos, silo => silo.Refreshed());
            return new Usage(
                DateTimeOffset.UtcNow,
                TimeSpan.FromTicks(processes.Sum(process => process.TotalProcessorTime.Ticks)),
                Environment.CpuUsage.TotalTime,
                Math.Round(processes.Sum(process => process.WorkingSet64) / 1e6),
                Math.Round(processes.Sum(process => process.PeakWorkingSet64) / 1e6));
        }

        public double PercentSince(Usage before, Func<Usage, TimeSpan> spent) =>
            Math.Round(100 * (spent(this) - spent(before)) / (At - before.At), 1);
    }
}
