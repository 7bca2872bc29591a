namespace EmgCluster.Server.Mqtt.Bridging;

/// <summary>What the other silos and the health check may know of this silo's bridge.</summary>
internal sealed class BridgeStatus(ServerOptions options)
{
    private volatile bool _isUp;

    /// <summary>It hears the site's broker, and is not about to stop.</summary>
    public bool IsUp
    {
        get => _isUp;
        set => _isUp = value;
    }

    /// <summary>There should be a bridge, and it is not up.</summary>
    public bool IsDown => options.Bridge is not null && !IsUp;
}
