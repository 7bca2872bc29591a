using System.Collections.Concurrent;
using EmgCluster.Gateway.Spooling;

namespace EmgCluster.Gateway.Tests.Fixtures;

internal sealed class Journal : GatewayObserver
{
    public ConcurrentQueue<Loss> Losses { get; } = [];

    public ConcurrentQueue<string> Notices { get; } = [];

    public int Count(string words) => Notices.Count(notice => notice.Contains(words, StringComparison.Ordinal));

    public Task Until(string words, int times = 1) => Wait.Until(() => Count(words) >= times, $"the gateway says \"{words}\"");

    public override void Lost(string device, Loss loss) => Losses.Enqueue(loss);

    public override void Notice(string device, string message) => Notices.Enqueue(message);
}
