namespace EmgCluster.Server.Ingest;

/// <summary>A broker through which the cluster speaks to devices.</summary>
internal interface IMqttOutlet
{
    /// <summary>Never waits and never throws. The message may be lost.</summary>
    void Publish(string topic, byte[] payload);

    /// <summary>The same for an event, which is for those who may see its ward.</summary>
    void PublishEvent(string ward, string topic, byte[] payload) => Publish(topic, payload);
}
