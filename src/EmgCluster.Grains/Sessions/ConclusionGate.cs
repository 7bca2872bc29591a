namespace EmgCluster.Grains.Sessions;

/// <summary>
/// Lets only a few of this silo's sessions work out their reports at once. Each holds all of its events in memory and a core for
/// that time, so a whole ward that ends together would stop the beds that go on.
/// </summary>
internal sealed class ConclusionGate : IDisposable
{
    /// <summary>About an hour of eight busy channels. A longer session takes seconds, and must not hold up the end of a visit.</summary>
    private const long LongSessionEvents = 25_000;

    private readonly SemaphoreSlim _short = new(Math.Max(1, Environment.ProcessorCount / 2));
    private readonly SemaphoreSlim _long = new(1);

    public async Task Run(SessionRecord session, Func<Task> conclude)
    {
        var turns = session.LastEvent > LongSessionEvents ? _long : _short;
        await turns.WaitAsync();
        try
        {
            await conclude();
        }
        finally
        {
            turns.Release();
        }
    }

    public void Dispose()
    {
        _short.Dispose();
        _long.Dispose();
    }
}
