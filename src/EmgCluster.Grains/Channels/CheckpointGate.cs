using EmgCluster.Storage.Databases;

namespace EmgCluster.Grains.Channels;

/// <summary>Lets only a few checkpoint calls run at once. SQLite's block a pool thread each, and take turns at its one lock anyway.</summary>
internal sealed class CheckpointGate(Database database) : IDisposable
{
    private readonly SemaphoreSlim _turns = new(database.Orleans.CanCluster ? 4 : 1);

    public async Task Run(Func<Task> call)
    {
        await _turns.WaitAsync();
        try
        {
            await call();
        }
        finally
        {
            _turns.Release();
        }
    }

    public void Dispose() => _turns.Dispose();
}
