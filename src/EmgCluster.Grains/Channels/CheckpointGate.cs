using EmgCluster.Contracts;
using EmgCluster.Storage.Databases;
using Microsoft.Extensions.Logging;

namespace EmgCluster.Grains.Channels;

/// <summary>
/// Lets only a few checkpoint calls run at once. SQLite's block a pool thread each, and take turns at its one lock anyway.
/// </summary>
internal sealed class CheckpointGate(Database database, ILogger<CheckpointGate> logger) : IDisposable
{
    /// <summary>A fault strikes every channel of the silo, so it is logged once in this long.</summary>
    private const long QuietMilliseconds = 60_000;

    private readonly SemaphoreSlim _turns = new(database.Orleans.CanCluster ? 4 : 1);
    private long _quietUntil;

    /// <exception cref="StorageUnavailableException">The call failed. Orleans' storage passes on the driver's own exceptions.</exception>
    public async Task Run(Func<Task> call)
    {
        await _turns.WaitAsync();
        try
        {
            await call();
        }
        catch (Exception failure)
        {
            if (Environment.TickCount64 >= Volatile.Read(ref _quietUntil))
            {
                Volatile.Write(ref _quietUntil, Environment.TickCount64 + QuietMilliseconds);
                logger.CheckpointsFail(failure.Message);
            }

            throw new StorageUnavailableException($"Checkpoints cannot be used just now: {failure.Message}");
        }
        finally
        {
            _turns.Release();
        }
    }

    public void Dispose() => _turns.Dispose();
}
