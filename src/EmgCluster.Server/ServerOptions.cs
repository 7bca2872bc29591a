using System.Net;
using EmgCluster.Grains;
using EmgCluster.Server.Access;
using EmgCluster.Server.Limiting;
using EmgCluster.Server.Mqtt.Bridging;

namespace EmgCluster.Server;

/// <summary>How one silo is run. A port of 0 is any free one.</summary>
internal sealed record ServerOptions
{
    public const string DefaultData = "emg-data";
    public const string DefaultUrl = "http://127.0.0.1:5080";
    public const int DefaultMqttPort = 1883;
    public const int DefaultMqttTlsPort = 8883;
    public const int DefaultSiloPort = 11_111;

    /// <summary>The folder for SQLite. It is not used with <see cref="Postgres"/>.</summary>
    public string Data { get; init; } = DefaultData;

    /// <summary>A connection string. Silos that have the same database form a cluster.</summary>
    public string? Postgres { get; init; }

    public IReadOnlyList<string> Urls { get; init; } = [DefaultUrl];

    /// <summary>Where the silo listens, and where others are told to find it.</summary>
    public IPAddress Address { get; init; } = IPAddress.Loopback;

    public IPAddress MqttAddress { get; init; } = IPAddress.Loopback;

    public int MqttPort { get; init; } = DefaultMqttPort;

    /// <summary>Orleans clients connect at this port + 1. Null is the default if that is free, and otherwise any free pair.</summary>
    public int? SiloPort { get; init; }

    /// <summary>The port that others are told in place of <see cref="SiloPort"/>, if a NAT or a proxy forwards it.</summary>
    public int? AdvertisedSiloPort { get; init; }

    /// <summary>The site's own broker, if frames come through one.</summary>
    public BridgeOptions? Bridge { get; init; }

    /// <summary>How long a closed session keeps its raw samples. Null is for ever.</summary>
    public TimeSpan? KeepSamples { get; init; }

    public AccessOptions Access { get; init; } = new();

    public TlsSettings Tls { get; init; } = new();

    public ServerLimits Limits { get; init; } = new();

    public GrainOptions Grains { get; init; } = new();

    /// <summary>Writes no log to standard error.</summary>
    public bool Quiet { get; init; }

    /// <summary>Leaves routine news, such as a session that opens, out of the log on standard error.</summary>
    public bool LogsWarningsOnly { get; init; }
}
