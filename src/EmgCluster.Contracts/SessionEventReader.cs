using System.Runtime.CompilerServices;
using System.Threading.Channels;
using Orleans.Streams;

namespace EmgCluster.Contracts;

/// <summary>Takes events from the stream while they come in order, and from the store after a hole or a quiet second.</summary>
internal sealed class SessionEventReader(IClusterClient client, string sessionId, long after)
{
    private const int PageSize = 1000;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);

    private readonly ISessionGrain _session = client.GetGrain<ISessionGrain>(sessionId);
    private readonly Channel<SessionEvent> _news = Channel.CreateBounded<SessionEvent>(new BoundedChannelOptions(PageSize) { FullMode = BoundedChannelFullMode.DropWrite });
    private StreamSubscriptionHandle<SessionEvent>? _subscription;
    private long _last = after;

    public async IAsyncEnumerable<SessionEvent> Read([EnumeratorCancellation] CancellationToken cancellation)
    {
        try
        {
            while (await CatchUp(cancellation) is { } stored)
            {
                foreach (var next in stored)
                {
                    _last = next.Sequence;
                    yield return next;
                }

                while (stored.Count == 0 && await NextInOrder(cancellation) is { } next)
                {
                    _last = next.Sequence;
                    yield return next;
                    if (next.Type == SessionEventTypes.Closed)
                    {
                        break;
                    }
                }
            }
        }
        finally
        {
            _subscription?.UnsubscribeAsync().Ignore();
        }
    }

    /// <summary>The next page of stored events; null once a closed session has no more.</summary>
    private async Task<IReadOnlyList<SessionEvent>?> CatchUp(CancellationToken cancellation)
    {
        while (true)
        {
            try
            {
                var status = await _session.GetStatus().WaitAsync(cancellation) ?? throw new KeyNotFoundException($"There is no session {sessionId}.");
                if (status.LastSequence > _last)
                {
                    return await _session.GetEvents(_last, PageSize).WaitAsync(cancellation);
                }

                if (status.ClosedAt is not null)
                {
                    return null;
                }

                _subscription ??= await client.GetStreamProvider(EmgStreams.Provider).SessionStream(sessionId).SubscribeAsync(Keep).WaitAsync(cancellation);
                return [];
            }
            catch (Exception failure) when (failure is OrleansException or TimeoutException)
            {
                await Task.Delay(Patience, cancellation);
            }
        }
    }

    private Task Keep(SessionEvent news, StreamSequenceToken? token)
    {
        _news.Writer.TryWrite(news);
        return Task.CompletedTask;
    }

    private async Task<SessionEvent?> NextInOrder(CancellationToken cancellation)
    {
        using var quiet = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        quiet.CancelAfter(Patience);
        try
        {
            SessionEvent next;
            do
            {
                next = await _news.Reader.ReadAsync(quiet.Token);
            }
            while (next.Sequence <= _last);

            return next.Sequence == _last + 1 ? next : null;
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return null;
        }
    }
}
