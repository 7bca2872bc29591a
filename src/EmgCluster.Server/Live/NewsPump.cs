using EmgCluster.Contracts;
using EmgCluster.Grains.Live;
using EmgCluster.Grains.Wards;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace EmgCluster.Server.Live;

/// <summary>
/// Takes the news of this silo's grains to its own listeners, to the other silos, and to the ward streams that have subscribers.
/// </summary>
internal sealed class NewsPump(
    LiveNews news, LiveHub hub, Peers peers, RecentTicks recent, IGrainFactory grains, TimeProvider clock, ILogger<NewsPump> logger)
    : BackgroundService
{
    private static readonly TimeSpan Gathering = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan AskInterval = TimeSpan.FromMilliseconds(500);

    private readonly Dictionary<string, WardLink> _wards = [];

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (true)
        {
            await news.Arrived.WaitAsync(stoppingToken);
            var updates = news.Take();
            recent.Add(updates);
            hub.Publish(updates);
            peers.Tell(updates);
            Array.ForEach(updates, Stream);
            await Task.Delay(Gathering, stoppingToken);
        }
    }

    private void Stream(WardUpdate update)
    {
        if (!_wards.TryGetValue(update.Ward, out var ward))
        {
            var feed = grains.GetGrain<IWardFeed>(update.Ward);
            _wards[update.Ward] = ward = new WardLink(
                feed,
                new Outbox<WardUpdate>(capacity: 200, feed.Publish, failure => logger.ChoreFailed("Feeding a ward's stream", failure)));
        }

        if (ward.Asking.IsCompleted)
        {
            ward.HasSubscribers = ward.Asking.IsCompletedSuccessfully ? ward.Asking.Result : ward.HasSubscribers;
            if (clock.GetElapsedTime(ward.AskedAt) > AskInterval)
            {
                ward.Asking = ward.Feed.HasSubscribers();
                ward.AskedAt = clock.GetTimestamp();
            }
        }

        // After a quiet spell the last answer is old, and someone may have subscribed since.
        if (ward.HasSubscribers || !ward.Asking.IsCompleted)
        {
            ward.Outbox.Post([update]);
        }
    }

    private sealed record WardLink(IWardFeed Feed, Outbox<WardUpdate> Outbox)
    {
        public Task<bool> Asking { get; set; } = Task.FromResult(false);

        public long AskedAt { get; set; }

        public bool HasSubscribers { get; set; }
    }
}
