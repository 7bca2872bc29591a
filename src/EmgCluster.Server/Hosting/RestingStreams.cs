using Orleans.Providers;
using Orleans.Streams;

namespace EmgCluster.Server.Hosting;

/// <summary>
/// Orleans' memory streams, with queues that are polled less often while they are quiet. Polling is most of an idle silo's work.
/// An event from this silo ends the rest at once. One from another silo waits for <see cref="Rest"/> at most.
/// </summary>
internal sealed class RestingStreams(MemoryAdapterFactory<DefaultMemoryMessageBodySerializer> memory, TimeProvider clock)
    : IQueueAdapterFactory, IQueueAdapter
{
    /// <summary>Longer than the rest between two repetitions, so that a working ward's queues never rest.</summary>
    private static readonly TimeSpan QuietAfter = TimeSpan.FromSeconds(10);

    private static readonly TimeSpan Rest = TimeSpan.FromMilliseconds(400);

    private TaskCompletionSource? _nextEvent;
    private long _sentAt;

    public string Name => memory.Name;

    public bool IsRewindable => memory.IsRewindable;

    public StreamProviderDirection Direction => memory.Direction;

    public Task<IQueueAdapter> CreateAdapter() => Task.FromResult<IQueueAdapter>(this);

    public IQueueAdapterCache GetQueueAdapterCache() => memory.GetQueueAdapterCache();

    public IStreamQueueMapper GetStreamQueueMapper() => memory.GetStreamQueueMapper();

    public Task<IStreamFailureHandler> GetDeliveryFailureHandler(QueueId queueId) => memory.GetDeliveryFailureHandler(queueId);

    public IQueueAdapterReceiver CreateReceiver(QueueId queueId) => new Receiver(memory.CreateReceiver(queueId), this);

    public Task QueueMessageBatchAsync<T>(
        StreamId streamId, IEnumerable<T> events, StreamSequenceToken? token, Dictionary<string, object>? requestContext)
    {
        Volatile.Write(ref _sentAt, clock.GetTimestamp());
        Interlocked.Exchange(ref _nextEvent, null)?.TrySetResult();
        return memory.QueueMessageBatchAsync(streamId, events, token, requestContext);
    }

    private async Task RestIfQuietSince(long heardAt, CancellationToken cancellation)
    {
        var next = LazyInitializer.EnsureInitialized(ref _nextEvent, () => new(TaskCreationOptions.RunContinuationsAsynchronously));
        if (clock.GetElapsedTime(Math.Max(heardAt, Volatile.Read(ref _sentAt))) > QuietAfter)
        {
            await Task.WhenAny(next.Task, Task.Delay(Rest, clock, cancellation));
        }
    }

    private long Now() => clock.GetTimestamp();

    private sealed class Receiver(IQueueAdapterReceiver queue, RestingStreams streams) : IQueueAdapterReceiver
    {
        private long _heardAt = streams.Now();

        public Task Initialize(TimeSpan timeout) => queue.Initialize(timeout);

        public Task<IList<IBatchContainer>> GetQueueMessagesAsync(int maxCount) => GetQueueMessagesAsync(maxCount, CancellationToken.None);

        public async Task<IList<IBatchContainer>> GetQueueMessagesAsync(int maxCount, CancellationToken cancellationToken)
        {
            await streams.RestIfQuietSince(_heardAt, cancellationToken);
            var batches = await queue.GetQueueMessagesAsync(maxCount, cancellationToken);
            _heardAt = batches.Count > 0 ? streams.Now() : _heardAt;
            return batches;
        }

        public Task MessagesDeliveredAsync(IList<IBatchContainer> messages) =>
            queue.MessagesDeliveredAsync(messages, CancellationToken.None);

        public Task Shutdown(TimeSpan timeout) => queue.Shutdown(timeout);
    }
}
