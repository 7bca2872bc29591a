namespace EmgCluster.Server.Ingest;

/// <summary>A broker through which the cluster speaks to devices.</summary>
internal interface IMqttOutlet
{
    /// <summary>Never waits and never throws. The message may be lost.</summary>
    void Publish(string topic, byte[] payload);
}
