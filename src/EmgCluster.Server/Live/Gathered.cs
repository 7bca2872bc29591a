using EmgCluster.Contracts;

namespace EmgCluster.Server.Live;

/// <summary>A stretch of live news. Each track has at most one tick in it, and each session one status.</summary>
internal sealed record LiveUpdate(
    IReadOnlyList<DeviceTick> Ticks,
    IReadOnlyList<SessionStatus> Sessions,
    IReadOnlyList<SessionEvent> Events)
{
    /// <summary>Why samples are not being stored, as a sentence; null while they are.</summary>
    public string? Trouble { get; init; }

    /// <summary>It changes when a person or a session is erased. A screen should then read again what it shows.</summary>
    public long Erasures { get; init; }
}

/// <summary>
/// Gathers one subscriber's news between two messages.
/// A slow subscriber misses the oldest values and the newest events, and costs no more memory.
/// </summary>
/// <param name="signal">The session whose raw samples the subscriber wants.</param>
internal sealed class Gathered(string? signal)
{
    private const int MostEvents = 5000;
    private const int MostPoints = 50;
    private const int MostSamples = 20_000;

    private readonly Lock _lock = new();
    private readonly Dictionary<(string, int), DeviceTick> _ticks = [];
    private readonly Dictionary<string, SessionStatus> _sessions = [];
    private readonly List<SessionEvent> _events = [];
    private TaskCompletionSource _arrived = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Task Arrived => Volatile.Read(ref _arrived).Task;

    public void Add(WardUpdate update)
    {
        lock (_lock)
        {
            foreach (var tick in update.Ticks)
            {
                var key = (tick.SessionId, tick.Track);
                _ticks[key] = Join(_ticks.GetValueOrDefault(key), tick);
            }

            foreach (var status in update.Sessions)
            {
                _sessions[status.Id] = status;
            }

            _events.AddRange(update.Events.Take(MostEvents - _events.Count));
            _arrived.TrySetResult();
        }
    }

    /// <summary>Completes <see cref="Arrived"/> with no news.</summary>
    public void Wake() => Volatile.Read(ref _arrived).TrySetResult();

    public LiveUpdate Take()
    {
        lock (_lock)
        {
            var update = new LiveUpdate([.. _ticks.Values], [.. _sessions.Values], [.. _events]);
            _ticks.Clear();
            _sessions.Clear();
            _events.Clear();
            _arrived = new(TaskCreationOptions.RunContinuationsAsynchronously);
            return update;
        }
    }

    private static IReadOnlyList<float> Join(IReadOnlyList<float>? earlier, IReadOnlyList<float> later, int most) =>
        earlier is null or { Count: 0 }
            ? later
            : (float[])[.. Span(earlier)[Math.Clamp(earlier.Count + later.Count - most, 0, earlier.Count)..], .. Span(later)];

    private static ReadOnlySpan<float> Span(IReadOnlyList<float> values) => values as float[] ?? [.. values];

    private DeviceTick Join(DeviceTick? earlier, DeviceTick later)
    {
        var withSamples = later.SessionId == signal;
        if (earlier is null && (withSamples || later.Channels[0].Samples is null))
        {
            return later;
        }

        return later with
        {
            Channels = [.. later.Channels.Select((channel, i) => channel with
            {
                Envelope = Join(earlier?.Channels[i].Envelope, channel.Envelope, MostPoints),
                Samples = withSamples && channel.Samples is { } samples ? Join(earlier?.Channels[i].Samples, samples, MostSamples) : null,
            })],
        };
    }
}
