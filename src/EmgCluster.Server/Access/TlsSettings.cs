using System.Security.Cryptography.X509Certificates;

namespace EmgCluster.Server.Access;

internal sealed record TlsSettings
{
    /// <summary>For <c>https://</c> addresses and the broker.</summary>
    public OwnCertificate? Public { get; init; }

    /// <summary>The broker takes no TLS even though there is a certificate.</summary>
    public bool PlainMqtt { get; init; }

    public SiloTrust? Silos { get; init; }

    public OwnCertificate? Mqtt => PlainMqtt ? null : Public;
}

/// <summary>A certificate with its private key.</summary>
/// <param name="Chain">The other certificates of its file, which lead to its authority.</param>
internal sealed record OwnCertificate(X509Certificate2 Leaf, X509Certificate2Collection Chain);

/// <summary>Mutual TLS between silos, and with Orleans clients.</summary>
/// <param name="Authorities">Whoever holds a certificate that one of them signed is fully trusted.</param>
internal sealed record SiloTrust(X509Certificate2 Own, X509Certificate2Collection Authorities);
