namespace EmgCluster.Gateway.Brokers;

internal enum BrokerState
{
    Healthy,

    /// <summary>It does not even answer a ping.</summary>
    Frozen,

    /// <summary>
    /// It answers pings but passes on no ack. Its silo may be cut off from the cluster, or the whole cluster may be held up.
    /// </summary>
    Stalled,
}

/// <summary>
/// Judges a connection by what is heard while acks are owed. Acks that are only late prove nothing, since the fault may lie behind the
/// broker; so silence draws a ping, and the wait counts from that ping. A gateway that was itself paused thus blames no one.
/// </summary>
internal sealed class BrokerHealth(TimeSpan opened)
{
    private static readonly TimeSpan PingAfter = TimeSpan.FromMilliseconds(600);
    private static readonly TimeSpan StalledAfter = TimeSpan.FromSeconds(10);

    private readonly Lock _gate = new();
    private TimeSpan _heard = opened;
    private TimeSpan _heardCluster = opened;
    private TimeSpan? _pinged;

    public void Heard(TimeSpan now, bool fromCluster)
    {
        lock (_gate)
        {
            _heard = now;
            _pinged = null;
            if (fromCluster)
            {
                _heardCluster = now;
            }
        }
    }

    /// <summary>True if a ping is to be sent now.</summary>
    public bool StartPing(TimeSpan now)
    {
        lock (_gate)
        {
            var due = _pinged is null && now - _heard >= PingAfter;
            if (due)
            {
                _pinged = now;
            }

            return due;
        }
    }

    /// <param name="patience">How long a ping may take.</param>
    public BrokerState Judge(TimeSpan now, TimeSpan patience)
    {
        lock (_gate)
        {
            return now - _pinged >= patience ? BrokerState.Frozen
                : _heard - _heardCluster >= StalledAfter ? BrokerState.Stalled
                : BrokerState.Healthy;
        }
    }
}
