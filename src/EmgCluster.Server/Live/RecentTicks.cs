using EmgCluster.Contracts;

namespace EmgCluster.Server.Live;

/// <summary>
/// Keeps the last half minute of the envelopes that this silo has made, so that a screen that opens does not begin empty.
/// </summary>
internal sealed class RecentTicks(TimeProvider clock)
{
    private const int Points = (int)(30 / ChannelTick.StepSeconds);

    /// <summary>Ticks and envelope steps do not end together, so this many steps of difference are no hole.</summary>
    private const int SlackPoints = 2;

    /// <summary>A track that has been silent for this long is forgotten.</summary>
    private static readonly TimeSpan Kept = TimeSpan.FromMinutes(1);

    private readonly Lock _lock = new();
    private readonly Dictionary<(string Session, int Track), Track> _tracks = [];
    private long _sweptAt;

    public void Add(IEnumerable<WardUpdate> updates)
    {
        var now = clock.GetTimestamp();
        lock (_lock)
        {
            foreach (var tick in updates.SelectMany(update => update.Ticks))
            {
                if (!_tracks.TryGetValue((tick.SessionId, tick.Track), out var track))
                {
                    track = new Track(tick);
                    _tracks.Add((tick.SessionId, tick.Track), track);
                }

                track.Add(tick, now);
            }

            if (clock.GetElapsedTime(_sweptAt, now) > Kept)
            {
                _sweptAt = now;
                foreach (var (key, _) in _tracks.Where(each => clock.GetElapsedTime(each.Value.HeardAt, now) > Kept))
                {
                    _tracks.Remove(key);
                }
            }
        }
    }

    /// <summary>The latest tick of each track of these sessions, with all that is kept of its envelopes. NaN is a hole.</summary>
    public List<DeviceTick> Of(IEnumerable<string> sessions)
    {
        var wanted = sessions.ToHashSet();
        lock (_lock)
        {
            return [.. _tracks.Where(each => wanted.Contains(each.Key.Session)).Select(each => each.Value.Whole())];
        }
    }

    /// <summary>It copies each tick's values, since the garbage collector would have to move every tick that was kept.</summary>
    private sealed class Track(DeviceTick first)
    {
        private readonly DeviceTick _identity = first with { Channels = [] };
        private readonly Channel[] _channels = [.. first.Channels.Select(channel => new Channel(channel.Name))];
        private long _next = first.Next;
        private double _seconds = first.Seconds;

        public long HeardAt { get; private set; }

        public void Add(DeviceTick tick, long now)
        {
            var due = (long)Math.Round((tick.Seconds - _seconds) / ChannelTick.StepSeconds);
            for (var channel = 0; channel < Math.Min(_channels.Length, tick.Channels.Count); channel++)
            {
                _channels[channel].Add(tick.Channels[channel], due);
            }

            _next = tick.Next;
            _seconds = tick.Seconds;
            HeardAt = now;
        }

        public DeviceTick Whole() =>
            _identity with { Next = _next, Seconds = _seconds, Channels = Array.ConvertAll(_channels, channel => channel.Whole()) };
    }

    private struct Channel(string name)
    {
        private readonly Queue<float> _envelope = new(Points);
        private (float Level, float Threshold, float SmoothedLevel, float SecondsOnTarget, string State, string Grade) _latest;

        /// <param name="due">How many points the time since the last tick should have brought.</param>
        public void Add(ChannelTick tick, long due)
        {
            var missed = due - tick.Envelope.Count;
            if (missed < -SlackPoints)
            {
                _envelope.Clear();
            }

            for (var hole = missed > SlackPoints ? Math.Min(missed, Points) : 0; hole > 0; hole--)
            {
                Push(float.NaN);
            }

            for (var i = 0; i < tick.Envelope.Count; i++)
            {
                Push(tick.Envelope[i]);
            }

            _latest = (tick.Level, tick.Threshold, tick.SmoothedLevel, tick.SecondsOnTarget, tick.State, tick.Grade);
        }

        public readonly ChannelTick Whole() => new()
        {
            Name = name,
            Envelope = _envelope.ToArray(),
            Level = _latest.Level,
            Threshold = _latest.Threshold,
            SmoothedLevel = _latest.SmoothedLevel,
            SecondsOnTarget = _latest.SecondsOnTarget,
            State = _latest.State,
            Grade = _latest.Grade,
        };

        private readonly void Push(float value)
        {
            if (_envelope.Count == Points)
            {
                _envelope.Dequeue();
            }

            _envelope.Enqueue(value);
        }
    }
}
