namespace EmgCluster.Grains.Live;

/// <summary>
/// Sends news in order, one call at a time, without making its owner wait. What does not fit, or fails to arrive, is dropped,
/// so a slow or dead receiver costs a bounded amount of memory.
/// </summary>
internal sealed class Outbox<T>(int capacity, Func<List<T>, Task> send, Action<Exception> failed)
{
    private readonly Lock _lock = new();

    // Made only when there is news. A list that waited for news would be promoted,
    // and the garbage collector would then keep all that it had held.
    private List<T>? _waiting;
    private bool _sending;

    public void Post(IEnumerable<T> news)
    {
        lock (_lock)
        {
            _waiting ??= [];
            _waiting.AddRange(news.Take(capacity - _waiting.Count));
            if (_sending)
            {
                return;
            }

            _sending = true;
        }

        _ = SendAll();
    }

    private async Task SendAll()
    {
        while (Next() is { } batch)
        {
            try
            {
                await send(batch);
            }
            catch (Exception failure)
            {
                failed(failure);
            }
        }
    }

    private List<T>? Next()
    {
        lock (_lock)
        {
            var batch = _waiting is { Count: > 0 } ? _waiting : null;
            _waiting = null;
            _sending = batch is not null;
            return batch;
        }
    }
}
