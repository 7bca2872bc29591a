using System.Collections.Concurrent;
using System.Data.Common;
using System.Diagnostics;
using EmgCluster.Contracts;

namespace EmgCluster.Storage.Databases;

/// <summary>
/// SQLite or PostgreSQL. Writes queue up and many share one transaction, since a flush to disk costs far more than a row.
/// Any call throws <see cref="StorageUnavailableException"/> while the database is down or full; a write may then have been stored all the
/// same. It throws <see cref="StorageRefusedException"/> for a statement that the database will not take.
/// </summary>
internal abstract class Database : IAsyncDisposable
{
    private const int LargestGroup = 256;

    /// <summary>A nearly full disk still takes small writes, so a probe is larger than a commit of samples.</summary>
    private const int SmallestProbeBytes = 256 << 10;
    private const int LargestProbeBytes = 8 << 20;

    private static readonly TimeSpan ProbeInterval = TimeSpan.FromSeconds(1);

    // When the queue is full, a write is refused. Each session has at most one write here.
    private readonly BlockingCollection<PendingWrite> _queue = new(boundedCapacity: 16_384);
    private readonly DatabaseFaults _faults = new();
    private Task _writer = Task.CompletedTask;
    private long _probedAt;
    private int _probeBytes = SmallestProbeBytes;

    /// <inheritdoc cref="DatabaseFaults.Outage"/>
    public string? Fault => _faults.Outage;

    /// <inheritdoc cref="DatabaseFaults.Refusal"/>
    public string? Refusal => _faults.Refusal;

    /// <summary>Where Orleans keeps grain state, and for PostgreSQL its membership.</summary>
    public abstract OrleansConnection Orleans { get; }

    public async Task<List<T>> QueryAsync<T>(Statement query, Func<DbDataReader, T> read)
    {
        try
        {
            var rows = await ReadAsync(query, read).ConfigureAwait(false);
            _faults.SetRead(null);
            return rows;
        }
        catch (DbException failure)
        {
            var blame = BlameFor(failure);
            var cause = $"The database cannot be read: {failure.Message}";
            if (blame == Blame.Outage)
            {
                _faults.SetRead(cause);
            }

            throw Explain(blame, cause);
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

    /// <summary>Writes as much as a commit of samples does, and leaves nothing.</summary>
    public Task ProbeAsync() => WriteAsync(Probe(SmallestProbeBytes));

    /// <summary>Clears the copies of deleted rows from the database's files, where that lies in our hands.</summary>
    public virtual Task ScrubAsync() => Task.CompletedTask;

    /// <summary>
    /// Gives some free space back to the file system, where that lies in our hands. The rest is used again by later writes.
    /// </summary>
    public virtual Task ReleaseSpaceAsync() => Task.CompletedTask;

    public async ValueTask DisposeAsync()
    {
        if (!_queue.IsAddingCompleted)
        {
            _queue.CompleteAdding();
            await _writer.ConfigureAwait(false);
            Close();
        }
    }

    protected void StartWriting() =>
        _writer = Task.Factory.StartNew(WriteQueued, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    protected abstract Task<List<T>> ReadAsync<T>(Statement query, Func<DbDataReader, T> read);

    /// <summary>Runs the writes in one transaction, on the writer's own thread, and sets the count of each.</summary>
    protected abstract void Commit(IReadOnlyList<PendingWrite> writes);

    /// <summary>Null for a failure that is not the database's.</summary>
    protected abstract Blame? BlameFor(Exception failure);

    protected abstract void Close();

    // The database's own words about a value may quote it.
    private static Exception Explain(Blame? blame, string cause) => blame switch
    {
        Blame.Value => new StorageRefusedException("A value holds something that the database cannot take, such as a NUL character.", true),
        Blame.Statement => new StorageRefusedException(cause, false),
        _ => new StorageUnavailableException(cause),
    };

    // Random, since PostgreSQL would compress anything else to nothing.
    private static Statement[] Probe(int bytes)
    {
        var filling = new byte[bytes];
        Random.Shared.NextBytes(filling);
        return [new("INSERT INTO write_probes VALUES ($1)", filling), new("DELETE FROM write_probes")];
    }

    private void WriteQueued()
    {
        var group = new List<PendingWrite>();
        while (!_queue.IsCompleted)
        {
            ProbeIfDue();
            if (!_queue.TryTake(out var first, _faults.CannotWrite ? ProbeInterval : Timeout.InfiniteTimeSpan))
            {
                continue;
            }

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

    /// <summary>
    /// Only a probe ends a fault. A silo that reports one may be sent no more work,
    /// and a small write that happens to succeed proves nothing.
    /// </summary>
    private void ProbeIfDue()
    {
        if (!_faults.CannotWrite || Stopwatch.GetElapsedTime(_probedAt) < ProbeInterval)
        {
            return;
        }

        var failure = TryCommit([new PendingWrite(Probe(_probeBytes))]);
        _probedAt = Stopwatch.GetTimestamp();
        if (failure is null || BlameFor(failure) != Blame.Outage)
        {
            _faults.SetWrite(null);
            _probeBytes = SmallestProbeBytes;
        }
    }

    private Exception? TryCommit(List<PendingWrite> group)
    {
        _faults.SetCommitting(true);
        try
        {
            Commit(group);
            return null;
        }
        catch (Exception failure)
        {
            if (BlameFor(failure) == Blame.Outage)
            {
                _faults.SetWrite($"The database cannot be written: {failure.Message}");
            }

            return failure;
        }
        finally
        {
            _faults.SetCommitting(false);
        }
    }

    private void Settle(List<PendingWrite> group)
    {
        if (TryCommit(group) is not { } failure)
        {
            group.ForEach(write => write.TrySetResult(write.Changed));
            return;
        }

        var blame = BlameFor(failure);
        if (blame == Blame.Outage)
        {
            _probeBytes = (int)Math.Clamp(2 * group.Sum(write => write.Bytes), _probeBytes, LargestProbeBytes);
            group.ForEach(write => write.TrySetException(Explain(blame, $"The database cannot be written: {failure.Message}")));
        }
        else if (group.Count > 1)
        {
            group.ForEach(write => Settle([write]));
        }
        else
        {
            var cause = $"The database refused a write: {failure.Message}";
            if (blame == Blame.Statement)
            {
                _faults.Refuse(cause);
            }

            group[0].TrySetException(blame is null ? failure : Explain(blame, cause));
        }
    }

    protected sealed class PendingWrite(IReadOnlyList<Statement> statements)
        : TaskCompletionSource<int>(TaskCreationOptions.RunContinuationsAsynchronously)
    {
        public IReadOnlyList<Statement> Statements { get; } = statements;

        public int Changed { get; private set; }

        public long Bytes => Statements.SelectMany(statement => statement.Arguments).OfType<byte[]>().Sum(bytes => bytes.LongLength);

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
