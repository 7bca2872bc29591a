using System.Runtime.InteropServices;
using EmgCluster.Analysis;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Orleans.Placement;
using Orleans.Storage;

namespace EmgCluster.Grains.Channels;

/// <summary>
/// A thin shell round one pipeline. It takes a snapshot now and then, and writes it only once the log holds every sample in it,
/// so a checkpoint is never ahead of the log. No result depends on a checkpoint: one that is lost only makes the replay longer.
/// </summary>
[PreferLocalPlacement, GrainType("emg.channel"), CollectionAgeLimit(Minutes = 2)]
internal sealed class ChannelGrain(
    [FromKeyedServices(Checkpoint.StorageName)] IGrainStorage storage,
    CheckpointGate gate,
    LocalChannels local,
    GrainOptions options,
    TimeProvider clock,
    ILogger<ChannelGrain> logger) : Grain, IChannelGrain
{
    private const string StateName = "checkpoint";

    /// <summary>A new lease's first snapshot is due after at least this share of the interval, and at most one interval later.</summary>
    private const double EarliestSnapshotShare = 0.2;

    /// <summary>With more channels than this on a silo, checkpoints would be much of its work, so the interval stretches.</summary>
    private const double ChannelsAtUsualInterval = 500;
    private const double LongestStretch = 3;

    // Guards the channel and its lease, which TryProcess uses from outside this grain's turns.
    private readonly Lock _lock = new();
    private readonly GrainState<Checkpoint> _state = new(new Checkpoint());
    private bool _stateIsKnown;
    private Task _writing = Task.CompletedTask;
    private LiveChannel? _channel;
    private long _lease;
    private Checkpoint? _snapshot;
    private DateTimeOffset _snapshotDue;

    private TimeSpan Interval => options.CheckpointInterval * Math.Clamp(local.Count / ChannelsAtUsualInterval, 1, LongestStretch);

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        local.Add(this);
        return Task.CompletedTask;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        Release();
        local.Remove(this);
        return Task.CompletedTask;
    }

    public async Task<long> Open(ChannelLease lease)
    {
        Release();
        await _writing;
        var checkpoint = lease.Stored == 0 ? null : await ReadCheckpoint();
        var channel = Restore(lease, checkpoint is { Pipeline.Length: > 0 } && checkpoint.Position <= lease.Stored ? checkpoint : null);
        if (this.IsAwayFrom(lease.From))
        {
            this.MoveTo(lease.From);
        }

        lock (_lock)
        {
            _channel = channel;
            _lease = lease.Id;

            // At random, so that channels that start together do not all write their checkpoints together.
            _snapshotDue = clock.GetUtcNow() + (options.CheckpointInterval * (EarliestSnapshotShare + Random.Shared.NextDouble()));
            return channel.Position;
        }
    }

    public ValueTask<ChannelResult> Process(ChannelWork work)
    {
        lock (_lock)
        {
            var channel = Leased(work.Lease) ?? throw new LeaseLostException();
            Take(channel, work);
            if (work.Ends)
            {
                channel.Complete();
                _channel = null;
            }
            else
            {
                KeepCheckpoint(channel, work.Stored);
            }

            return new(channel.TakeResult());
        }
    }

    /// <summary>
    /// Does what <see cref="Process"/> does, on the caller's thread, when that is nothing but analysis. False asks for the real call.
    /// Each checkpoint therefore comes by a message, which also keeps the grain in memory.
    /// </summary>
    public bool TryProcess(in ChannelWork work, DateTimeOffset now, out ChannelResult result)
    {
        lock (_lock)
        {
            var channel =
                work.Ends || (_snapshot is null ? now >= _snapshotDue : _snapshot.Position <= work.Stored) ? null : Leased(work.Lease);
            if (channel is not null)
            {
                Take(channel, work);
            }

            result = channel?.TakeResult() ?? default;
            return channel is not null;
        }
    }

    public async Task Suspend(long lease, long stored)
    {
        if (Leased(lease) is not { } channel)
        {
            return;
        }

        Release();
        await _writing;
        if (channel.Position == stored)
        {
            await Write(channel.Save());
        }

        DeactivateOnIdle();
    }

    public async Task Discard()
    {
        Release();
        await _writing;
        await ReadCheckpoint();
        if (_state.RecordExists)
        {
            await gate.Run(() => storage.ClearStateAsync(StateName, this.GetGrainId(), _state));
        }

        DeactivateOnIdle();
    }

    private static void Take(LiveChannel channel, in ChannelWork work)
    {
        channel.Settings = work.Settings ?? channel.Settings;
        channel.WantsLevels = work.WantsLevels;
        channel.Take(work.Position, MemoryMarshal.Cast<byte, float>(work.Samples.Span));
    }

    private LiveChannel? Leased(long lease) => lease == _lease ? _channel : null;

    private void Release()
    {
        lock (_lock)
        {
            _channel = null;
            _snapshot = null;
        }
    }

    private LiveChannel Restore(ChannelLease lease, Checkpoint? checkpoint)
    {
        try
        {
            return new LiveChannel(lease, checkpoint);
        }
        catch (AnalysisException unusable) when (checkpoint is not null)
        {
            logger.CheckpointUnusable(this.GetPrimaryKeyString(), unusable.Message);
            return new LiveChannel(lease, null);
        }
    }

    private void KeepCheckpoint(LiveChannel channel, long stored)
    {
        if (_snapshot is null && _writing.IsCompleted && clock.GetUtcNow() is var now && now >= _snapshotDue)
        {
            _snapshot = channel.Save();
            _snapshotDue = now + Interval;
        }

        if (_snapshot?.Position <= stored)
        {
            _writing = Write(_snapshot);
            _snapshot = null;
        }
    }

    private async Task<Checkpoint?> ReadCheckpoint()
    {
        await gate.Run(() => storage.ReadStateAsync(StateName, this.GetGrainId(), _state));
        _stateIsKnown = true;
        var checkpoint = _state.State;
        _state.State = new Checkpoint();
        return checkpoint;
    }

    private async Task Write(Checkpoint checkpoint)
    {
        try
        {
            if (!_stateIsKnown)
            {
                await ReadCheckpoint();
            }

            _state.State = checkpoint;
            await gate.Run(() => storage.WriteStateAsync(StateName, this.GetGrainId(), _state));
        }
        catch (Exception)
        {
            // The gate has logged it, and the next checkpoint makes up for it.
            _stateIsKnown = false;
        }
        finally
        {
            _state.State = new Checkpoint();
        }
    }
}
