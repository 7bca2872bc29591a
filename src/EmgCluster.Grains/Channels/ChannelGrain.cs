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
    GrainOptions options,
    TimeProvider clock,
    ILogger<ChannelGrain> logger) : Grain, IChannelGrain
{
    private const string StateName = "checkpoint";

    private readonly GrainState<Checkpoint> _state = new(new Checkpoint());
    private bool _stateIsKnown;
    private Task _writing = Task.CompletedTask;
    private LiveChannel? _channel;
    private long _lease;
    private Checkpoint? _snapshot;
    private DateTimeOffset _snapshotDue;

    public async Task<long> Open(ChannelLease lease)
    {
        (_channel, _snapshot) = (null, null);
        await _writing;
        var checkpoint = lease.Stored == 0 ? null : await ReadCheckpoint();
        _channel = Restore(lease, checkpoint is { Pipeline.Length: > 0 } && checkpoint.Position <= lease.Stored ? checkpoint : null);
        _lease = lease.Id;
        _snapshotDue = clock.GetUtcNow() + (options.CheckpointInterval * (0.2 + Random.Shared.NextDouble()));
        if (this.IsAwayFrom(lease.From))
        {
            this.MoveTo(lease.From);
        }

        return _channel.Position;
    }

    public ValueTask<ChannelResult> Process(ChannelWork work)
    {
        var channel = _channel is not null && work.Lease == _lease ? _channel : throw new LeaseLostException();
        channel.Settings = work.Settings ?? channel.Settings;
        channel.Take(work.Position, MemoryMarshal.Cast<byte, float>(work.Samples.Span));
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

    public async Task Suspend(long lease, long stored)
    {
        if (_channel is null || lease != _lease)
        {
            return;
        }

        await _writing;
        if (_channel.Position == stored)
        {
            await Write(_channel.Save());
        }

        DeactivateOnIdle();
    }

    public async Task Discard()
    {
        _channel = null;
        await _writing;
        await ReadCheckpoint();
        if (_state.RecordExists)
        {
            await gate.Run(() => storage.ClearStateAsync(StateName, this.GetGrainId(), _state));
        }

        DeactivateOnIdle();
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
            (_snapshot, _snapshotDue) = (channel.Save(), now + options.CheckpointInterval);
        }

        if (_snapshot?.Position <= stored)
        {
            (_writing, _snapshot) = (Write(_snapshot), null);
        }
    }

    private async Task<Checkpoint?> ReadCheckpoint()
    {
        await gate.Run(() => storage.ReadStateAsync(StateName, this.GetGrainId(), _state));
        _stateIsKnown = true;
        (var checkpoint, _state.State) = (_state.State, new Checkpoint());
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
        catch (Exception failure)
        {
            _stateIsKnown = false;
            logger.CheckpointFailed(this.GetPrimaryKeyString(), failure);
        }
        finally
        {
            _state.State = new Checkpoint();
        }
    }
}
