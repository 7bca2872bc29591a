using System.Security.Cryptography.X509Certificates;

namespace EmgCluster.Server.Mqtt.Bridging;

/// <summary>A site's own broker, and how to sign in to it. It is no record, so that printing it shows no password.</summary>
internal sealed class BridgeOptions
{
    public required string Host { get; init; }

    public required int Port { get; init; }

    public bool UsesTls { get; init; }

    public string? User { get; init; }

    public string? Password { get; init; }

    /// <summary>The only roots trusted for TLS. Null trusts those of the system.</summary>
    public X509Certificate2Collection? Authorities { get; init; }

    /// <summary>The silo's own broker listens as well.</summary>
    public bool KeepsOwnBroker { get; init; }

    public override string ToString() => new UriBuilder(UsesTls ? "mqtts" : "mqtt", Host, Port).Uri.GetLeftPart(UriPartial.Authority);
}
