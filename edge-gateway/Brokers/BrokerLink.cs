using System.Threading.Channels;

namespace EmgCluster.Gateway.Brokers;

/// <summary>
/// Keeps a device connected to one of its brokers. A broker under suspicion is left only once another has answered and it still has
/// not, and each such move makes the link more patient for a while, so that an overloaded cluster is not made worse by moves.
/// </summary>
internal sealed class BrokerLink(string device, string? token, GatewayOptions options, IBrokerListener listener)
{
    private static readonly TimeSpan LeastPatience = TimeSpan.FromSeconds(1.5);
    private static readonly TimeSpan MostPatience = TimeSpan.FromSeconds(12);
    private static readonly TimeSpan CalmAfter = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan RedialAfter = TimeSpan.FromSeconds(10);

    /// <summary>A connection that broke sooner than this is not made again at once.</summary>
    private static readonly TimeSpan BriefConnection = TimeSpan.FromSeconds(1);

    private readonly Channel<bool> _alarm = Channel.CreateBounded<bool>(
        new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });
    private readonly Dictionary<BrokerAddress, string> _complaints = [];
    private volatile BrokerConnection? _current;
    private int _index = -1;
    private TimeSpan _patience = LeastPatience;
    private TimeSpan _connectedAt;

    private bool IsHealthy => _current is { IsClosed: false } current && current.Health.Judge(Clock.Now, Patience) == BrokerState.Healthy;

    private TimeSpan Patience => Clock.Now - _connectedAt < CalmAfter ? _patience : LeastPatience;

    public async Task RunAsync(CancellationToken stop)
    {
        try
        {
            while (true)
            {
                await MendAsync(stop);
                await _alarm.Reader.ReadAsync(stop);
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
        }
        catch (GatewayException refusal)
        {
            listener.Fail(refusal);
        }

        if (_current is { } current)
        {
            await current.CloseAsync();
        }
    }

    /// <summary>Call a few times a second.</summary>
    public void Watch(TimeSpan now, bool acksAreOwed)
    {
        if (_current is not { } current)
        {
            return;
        }

        if (!acksAreOwed)
        {
            current.Health.Heard(now, fromCluster: true);
        }
        else if (current.Health.StartPing(now))
        {
            _ = current.PingAsync();
        }

        if (!IsHealthy)
        {
            Alarm();
        }
    }

    /// <summary>It grows to a second, and is random so that a ward's gateways do not all come back in the same instant.</summary>
    private static TimeSpan PauseBefore(int round)
    {
        var longestSeconds = Math.Min(0.2 * (round + 1), 1);
        return TimeSpan.FromSeconds(longestSeconds * (0.5 + (Random.Shared.NextDouble() / 2)));
    }

    private void Alarm() => _alarm.Writer.TryWrite(true);

    /// <summary>Returns once the link is healthy, through the same connection or a new one.</summary>
    private async Task MendAsync(CancellationToken stop)
    {
        var began = Clock.Now;
        for (var round = 0; !IsHealthy; round++)
        {
            if (round > 0 || (_current is not null && began - _connectedAt < BriefConnection))
            {
                await Task.Delay(PauseBefore(round), stop);
            }

            // The suspect broker itself is dialled again only late, since that helps only if the old connection broke unnoticed.
            var sparesCurrent = _current is { IsClosed: false } && Clock.Now - began < RedialAfter;

            // The first connection also has to compile the TLS and MQTT code, which takes seconds on a small or busy machine.
            var seconds = Math.Min((_current is null ? 6 : 2) + (2 * round), 10);
            await TryBrokersAsync(options.Brokers.Count - (sparesCurrent ? 1 : 0), TimeSpan.FromSeconds(seconds), stop);
        }
    }

    private async Task TryBrokersAsync(int count, TimeSpan timeout, CancellationToken stop)
    {
        var refusals = 0;
        for (var step = 1; step <= count && !IsHealthy; step++)
        {
            var index = (_index + step) % options.Brokers.Count;
            var candidate = new BrokerConnection(options.Brokers[index], device, listener);
            using var deadline = CancellationTokenSource.CreateLinkedTokenSource(stop);
            deadline.CancelAfter(timeout);
            try
            {
                await candidate.OpenAsync(token, options.Authorities, deadline.Token).WaitAsync(deadline.Token);
                await AdoptAsync(candidate, index);
            }
            catch (Exception failure)
            {
                candidate.Dispose();
                stop.ThrowIfCancellationRequested();
                if (failure is GatewayException && ++refusals == options.Brokers.Count)
                {
                    throw;
                }

                Complain(candidate.Address, failure, deadline.IsCancellationRequested);
            }
        }
    }

    private async Task AdoptAsync(BrokerConnection candidate, int index)
    {
        if (IsHealthy)
        {
            await candidate.CloseAsync();
            return;
        }

        var old = _current;
        var state = old is { IsClosed: false } ? old.Health.Judge(Clock.Now, Patience) : BrokerState.Healthy;
        var why = old is null ? "" : state switch
        {
            BrokerState.Frozen => $"{old.Address} stopped answering. ",
            BrokerState.Stalled => $"No ack comes through {old.Address}; samples wait in the spool. Is the cluster running behind it? ",
            _ => $"The connection to {old.Address} was lost. ",
        };
        _patience = state == BrokerState.Frozen && Patience < MostPatience ? Patience * 2 : Patience;
        _current = candidate;
        _index = index;
        _connectedAt = Clock.Now;
        candidate.Closed += Alarm;
        old?.Dispose();
        _complaints.Clear();
        listener.Notice($"{why}Sending through {candidate.Address}.");
        listener.Connected(candidate);
    }

    private void Complain(BrokerAddress address, Exception failure, bool timedOut)
    {
        var cause = timedOut ? "no answer" : failure.GetBaseException().Message.TrimEnd('.');
        var complaint = failure is GatewayException
            ? failure.Message
            : $"Cannot reach {address} ({cause}). Samples wait in the spool until a broker answers.";
        if (_complaints.GetValueOrDefault(address) != complaint)
        {
            _complaints[address] = complaint;
            listener.Notice(complaint);
        }
    }
}
