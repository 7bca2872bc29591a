using System.Diagnostics;

namespace EmgCluster.Gateway;

/// <summary>Time that only goes forward, whatever is done to the wall clock.</summary>
internal static class Clock
{
    private static readonly long Origin = Stopwatch.GetTimestamp();

    public static TimeSpan Now => Stopwatch.GetElapsedTime(Origin);
}
