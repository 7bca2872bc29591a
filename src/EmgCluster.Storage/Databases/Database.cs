using System.Collections.Concurrent;
using System.Data.Common;
using EmgCluster.Contracts;

namespace EmgCluster.Storage.Databases;

/// <summary>
/// SQLite or PostgreSQL. Writes queue up and many share one transaction, since a flush to disk costs far more than a row.
/// Any call throws <see cref="StorageUnavailableException"/> while the database is down or full; a write may then have been stored all the same.
/// </summary>
internal abstract class Database : IAsyncDisposable
{
    private const int LargestGroup = 256;
    private static readonly TimeSpan ProbeInterval = TimeSpan.FromSeconds(1);

    // It has to reach the disk, and leaves nothing there.
    private static readonly Statement[] Probe = [new("INSERT INTO schema_versions VALUES ('probe', 0)"), new("DELETE FROM schema_versions WHERE part = 'probe'")];

    // When it is full, a write is refused. Each session has at most one write here.
    private readonly BlockingCollection<PendingWrite> _queue = new(boundedCapacity: 16_384);
    private Task _writer = Task.CompletedTask;
    private volatile string? _readFault, _writeFault;

    /// <summary>Why the last read or the last write failed; null if both succeeded.</summary>
    public string? Fault => _writeFault ?? _readFault;

    /// <summary>Where Orleans keeps grain state, and for PostgreSQL its membership.</summary>
    public abstract OrleansConnection Orleans { get; }

    public async Task<List<T>> QueryAsync<T>(Statement query, Func<DbDataReader, T> read)
    {
        try
        {
            var rows = await ReadAsync(query, read).ConfigureAwait(false);
            _readFault = null;
            return rows;
        }
        catch (DbException failure)
        {
            throw new StorageUnavailableException(_readFault = $"The database cannot be read: {failure.Message}");
        }
    }

    /// <summary>Stores all of the statements or none, and returns how many rows they changed once that is on disk.</summary>
    /// <exception cref="WriteConflictException">See <see cref="Statement.MustChange"/>.</exception>
    public Task<int> WriteAsync(params IReadOnlyList<Statement> statements)
    {
        var write = new PendingWrite(statements);
        if (_queue.IsAddingCompleted || !_queue.TryAdd(write))
        {
            write.SetException(new StorageUnavailableException("The database is taking no more writes just now."));
        }

        return write.Task;
    }

    /// <summary>Clears the copies of deleted rows from the database's files, where that lies in our hands.</summary>
    public virtual Task ScrubAsync() => Task.CompletedTask;

    public async ValueTask DisposeAsync()
    {
        if (!_queue.IsAddingCompleted)
        {
            _queue.CompleteAdding();
            await _writer.ConfigureAwait(false);
            Close();
        }
    }

    protected void StartWriting() => _writer = Task.Factory.StartNew(WriteQueued, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    protected abstract Task<List<T>> ReadAsync<T>(Statement query, Func<DbDataReader, T> read);

    /// <summary>Runs the writes in one transaction, on the writer's own thread, and sets the count of each.</summary>
    protected abstract void Commit(IReadOnlyList<PendingWrite> writes);

    /// <summary>Whether the failure lies with the database as a whole, and not with one statement.</summary>
    protected abstract bool IsOutage(Exception failure);

    protected abstract void Close();

    private void WriteQueued()
    {
        var group = new List<PendingWrite>();
        while (NextWrite() is { } first)
        {
            group.Add(first);
            while (group.Count < LargestGroup && _queue.TryTake(out var write))
            {
                group.Add(write);
            }

            Settle(group);
            if (group.Count is > 1 and < LargestGroup / 4)
            {
                // Several writers are at work: let more of them gather, for fewer flushes.
                Thread.Sleep(10);
            }

            group.Clear();
        }
    }

    /// <summary>Null once the database is closing. A silo that reports a fault may be sent no more work, so it must find out by itself when that is over.</summary>
    private PendingWrite? NextWrite() =>
        _queue.TryTake(out var write, _writeFault is null ? Timeout.InfiniteTimeSpan : ProbeInterval) ? write : _queue.IsCompleted ? null : new PendingWrite(Probe);

    private void Settle(List<PendingWrite> group)
    {
        try
        {
            Commit(group);
            _writeFault = null;
            group.ForEach(write => write.TrySetResult(write.Changed));
        }
        catch (Exception failure) when (IsOutage(failure))
        {
            _writeFault = $"The database cannot be written: {failure.Message}";
            group.ForEach(write => write.TrySetException(new StorageUnavailableException(_writeFault)));
        }
        catch (Exception) when (group.Count > 1)
        {
            group.ForEach(write => Settle([write]));
        }
        catch (Exception failure)
        {
            group[0].TrySetException(failure is DbException ? new StorageUnavailableException($"The database refused a write: {failure.Message}") : failure);
        }
    }

    protected sealed class PendingWrite(IReadOnlyList<Statement> statements) : TaskCompletionSource<int>(TaskCreationOptions.RunContinuationsAsynchronously)
    {
        public IReadOnlyList<Statement> Statements { get; } = statements;

        public int Changed { get; private set; }

        /// <summary>Counts the rows that each statement changed, as <paramref name="changedBy"/> tells them in order.</summary>
        public void Count(Func<Statement, int> changedBy)
        {
            Changed = 0;
            foreach (var statement in Statements)
            {
                var rows = changedBy(statement);
                Changed += rows == 0 && statement.MustChange ? throw new WriteConflictException() : rows;
            }
        }
    }
}

/// <summary>What Orleans' ADO.NET providers need.</summary>
internal sealed record OrleansConnection(string Invariant, DbDataSource Source, bool CanCluster);
