using EmgCluster.Gateway.Spooling;
using EmgCluster.Protocol;

namespace EmgCluster.Gateway;

/// <summary>Hears what happens to a gateway's devices. Calls come from any thread, and must return quickly.</summary>
internal class GatewayObserver
{
    public virtual void Acknowledged(string device, Ack ack)
    {
    }

    public virtual void Lost(string device, Loss loss) => Notice(device, loss.ToString());

    /// <summary>A sentence for whoever runs the gateway.</summary>
    public virtual void Notice(string device, string message)
    {
    }
}
