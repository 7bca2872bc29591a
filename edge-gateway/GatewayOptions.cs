using System.Security.Cryptography.X509Certificates;
using EmgCluster.Gateway.Brokers;

namespace EmgCluster.Gateway;

internal sealed record GatewayOptions
{
    public const long DefaultSpoolLimitBytes = 1L << 30;

    /// <summary>Tried in this order. Any of them will do.</summary>
    public required IReadOnlyList<BrokerAddress> Brokers { get; init; }

    /// <summary>Holds a folder for each device. Null is a temporary folder, removed at the end.</summary>
    public string? SpoolFolder { get; init; }

    /// <summary>Where a temporary spool is made. Null is the system's temporary folder.</summary>
    public string? TemporaryFolder { get; init; }

    /// <summary>For each device.</summary>
    public long SpoolLimitBytes { get; init; } = DefaultSpoolLimitBytes;

    /// <summary>The only roots trusted for <c>mqtts://</c>. Null trusts those of the system.</summary>
    public X509Certificate2Collection? Authorities { get; init; }

    public GatewayObserver Observer { get; init; } = new();
}
