using System.Diagnostics;
using Xunit;

namespace EmgCluster.Testing;

/// <summary>Waits on a condition. The deadline is generous: it ends a hung test and measures nothing.</summary>
public static class Wait
{
    public static TimeSpan Deadline { get; } = TimeSpan.FromMinutes(2);

    public static Task Until(Func<bool> condition, string what) => Until(() => Task.FromResult(condition()), what);

    public static async Task Until(Func<Task<bool>> condition, string what)
    {
        var clock = Stopwatch.StartNew();
        while (!await condition())
        {
            Assert.True(clock.Elapsed < Deadline, $"Gave up waiting until {what}.");
            await Task.Delay(50);
        }
    }
}
