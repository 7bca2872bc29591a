using EmgCluster.Gateway.Brokers;

namespace EmgCluster.Gateway.Tests.Brokers;

public class BrokerHealthTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1.5);

    private readonly BrokerHealth _health = new(TimeSpan.Zero);

    [Fact]
    public void Unanswered_ping_is_a_frozen_broker_until_anything_is_heard()
    {
        Assert.False(_health.StartPing(At(0.5)));
        Assert.True(_health.StartPing(At(0.6)));
        Assert.False(_health.StartPing(At(2)));
        Assert.Equal(BrokerState.Healthy, _health.Judge(At(2), Patience));
        Assert.Equal(BrokerState.Frozen, _health.Judge(At(2.1), Patience));

        _health.Heard(At(2.2), fromCluster: true);
        Assert.Equal(BrokerState.Healthy, _health.Judge(At(2.2), Patience));
    }

    [Fact]
    public void Gateway_that_was_paused_asks_before_it_blames()
    {
        Assert.True(_health.StartPing(At(60)));
        Assert.Equal(BrokerState.Healthy, _health.Judge(At(60), Patience));
    }

    [Fact]
    public void Broker_that_answers_pings_is_left_only_after_ten_seconds_without_acks()
    {
        _health.Heard(At(9.9), fromCluster: false);
        Assert.Equal(BrokerState.Healthy, _health.Judge(At(9.9), Patience));

        _health.Heard(At(10), fromCluster: false);
        Assert.Equal(BrokerState.Stalled, _health.Judge(At(10), Patience));
    }

    private static TimeSpan At(double seconds) => TimeSpan.FromSeconds(seconds);
}
