using System.Runtime;

namespace EmgCluster.Cli.Bench.Kernel;

/// <summary>Times work by the process's processor time, so that other programs on the machine disturb it little.</summary>
internal sealed class WorkTimer(TimeSpan budget, CancellationToken cancellation)
{
    private const int Rounds = 7;

    /// <summary>The runtime optimises a method in steps, and waits a tenth of a second before each.</summary>
    private static readonly TimeSpan Settling = TimeSpan.FromSeconds(0.25);

    /// <summary>The median of seven rounds, taken once the runtime has stopped compiling.</summary>
    public double SamplesPerSecond(Func<long> work)
    {
        var compiled = -1L;
        for (var tries = 0; tries < 12 && compiled != JitInfo.GetCompiledMethodCount(); tries++)
        {
            compiled = JitInfo.GetCompiledMethodCount();
            Round(work, budget < Settling ? budget : Settling);
        }

        var speeds = new double[Rounds];
        for (var round = 0; round < Rounds; round++)
        {
            speeds[round] = Round(work, budget / Rounds);
        }

        Array.Sort(speeds);
        return speeds[Rounds / 2];
    }

    private double Round(Func<long> work, TimeSpan least)
    {
        var began = Environment.CpuUsage.TotalTime;
        var (samples, spent) = (0L, TimeSpan.Zero);
        while (spent < least)
        {
            cancellation.ThrowIfCancellationRequested();
            samples += work();
            spent = Environment.CpuUsage.TotalTime - began;
        }

        return Math.Round(samples / spent.TotalSeconds);
    }
}
