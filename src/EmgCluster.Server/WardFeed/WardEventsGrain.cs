using System.Collections.Concurrent;
using EmgCluster.Contracts;
using EmgCluster.Grains.Live;
using EmgCluster.Server.Live;
using EmgCluster.Storage.Sessions;
using EmgCluster.Storage.WardFeed;
using EmgCluster.Storage.Wards;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using Orleans.Placement;

namespace EmgCluster.Server.WardFeed;

/// <summary>What a silo asks of a ward's feed on behalf of an HTTP follower.</summary>
[Alias("emg.IWardEventsWait")]
internal interface IWardEventsWait : IGrainWithStringKey
{
    /// <summary>The ward's last cursor, as soon as that is past <paramref name="after"/>, or else in a second.</summary>
    [Alias("WaitForMore")]
    Task<long> WaitForMore(long after);
}

/// <summary>
/// Keeps a ward's <see cref="WardLog"/> up to date while anyone follows it. News says in which sessions to look. Since news can be lost,
/// the open sessions are also looked at every second, and all of the ward's now and then.
/// </summary>
[Reentrant, PreferLocalPlacement, GrainType("emg.wardEvents")]
internal sealed class WardEventsGrain(
    WardLog log,
    SessionStore sessions,
    WardStore wards,
    LiveHub hub,
    TimeProvider clock,
    ILogger<WardEventsGrain> logger) : Grain, IWardEventsGrain, IWardEventsWait, IDisposable
{
    /// <summary>Events that come within this time of each other share one write.</summary>
    private static readonly TimeSpan Gathering = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan OpenInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan SweepInterval = TimeSpan.FromSeconds(15);

    private readonly ConcurrentDictionary<string, bool> _inTheNews = new();
    private TaskCompletionSource _grown = new();
    private Task _advancing = Task.CompletedTask;
    private List<string> _open = [];
    private long? _sweptAt;
    private long _openSeenAt;
    private long _latest;
    private IDisposable? _listening;

    /// <summary>Null until an Orleans client has asked, so that followers over HTTP cost the stream nothing.</summary>
    private Outbox<WardEvent>? _stream;

    private string Ward => this.GetPrimaryKeyString();

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        var ward = Ward;
        _listening = hub.Listen(update => Hear(update, ward), wantsTicks: false);
        this.RegisterGrainTimer(Tick, Gathering, Gathering);
        return Task.CompletedTask;
    }

    public async Task<WardEventPage?> GetEvents(long after, int limit)
    {
        var stream = this.GetStreamProvider(EmgStreams.Provider).WardEventStream(Ward);
        _stream ??= new(
            EventStore.LargestPage,
            batch => stream.OnNextBatchAsync(batch),
            failure => logger.ChoreFailed("Feeding a ward's event stream", failure));
        await Advance();
        var page = await log.ReadAsync(Ward, Math.Max(0, after), limit);
        return page.Latest > 0 || await wards.FindAsync(Ward) is not null ? page : null;
    }

    public async Task<long> GetLatestCursor() => await log.AppendAsync(Ward, sessions: null);

    public async Task<long> WaitForMore(long after)
    {
        if (_latest <= after)
        {
            await Task.WhenAny(_grown.Task, Task.Delay(OpenInterval));
        }

        return _latest;
    }

    public void Dispose() => _listening?.Dispose();

    /// <summary>A session announces its status whenever it has stored events. It does not announce every one of those.</summary>
    private void Hear(WardUpdate update, string ward)
    {
        if (update.Ward != ward)
        {
            return;
        }

        foreach (var status in update.Sessions)
        {
            _inTheNews[status.Id] = true;
        }
    }

    private async Task Tick(CancellationToken stop)
    {
        try
        {
            await Advance();
        }
        catch (Exception failure)
        {
            logger.ChoreFailed("Numbering a ward's events", failure);
            await Task.WhenAny(Task.Delay(OpenInterval, stop));
        }
    }

    /// <summary>Starts a round, or joins the one that is under way.</summary>
    private Task Advance()
    {
        if (_advancing.IsCompleted)
        {
            _advancing = Append();
        }

        return _advancing;
    }

    private async Task Append()
    {
        var sweptAt = _sweptAt;
        var isSweep = sweptAt is not { } at || clock.GetElapsedTime(at) > SweepInterval;

        // If this round fails, what it took from the news is forgotten, so the next is to look everywhere.
        _sweptAt = null;
        var candidates = await TakeCandidates();
        var before = _latest;
        if (isSweep || candidates.Count > 0)
        {
            _latest = await log.AppendAsync(Ward, isSweep ? null : candidates);
        }

        _sweptAt = isSweep ? clock.GetTimestamp() : sweptAt;
        if (_latest > before)
        {
            _grown.SetResult();
            _grown = new();
            if (_stream is not null && _latest - before <= EventStore.LargestPage)
            {
                _stream.Post((await log.ReadAsync(Ward, before, (int)(_latest - before))).Events);
            }
        }
    }

    private async Task<HashSet<string>> TakeCandidates()
    {
        var candidates = _inTheNews.IsEmpty ? [] : _inTheNews.Keys.Where(session => _inTheNews.TryRemove(session, out _)).ToHashSet();
        if (clock.GetElapsedTime(_openSeenAt) > OpenInterval)
        {
            // Those that were open last time are included, for the events with which they closed.
            candidates.UnionWith(_open);
            _open = await sessions.UnclosedAsync(Ward);
            _openSeenAt = clock.GetTimestamp();
            candidates.UnionWith(_open);
        }

        return candidates;
    }
}
