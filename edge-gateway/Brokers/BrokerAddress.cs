using System.Net;

namespace EmgCluster.Gateway.Brokers;

internal sealed record BrokerAddress(string Host, int Port, bool UsesTls = false)
{
    private const int UsualPort = 1883;
    private const int UsualTlsPort = 8883;

    public bool IsLoopback => Host == "localhost" || (IPAddress.TryParse(Host, out var address) && IPAddress.IsLoopback(address));

    /// <summary>Reads <c>mqtt://HOST[:PORT]</c> or <c>mqtts://HOST[:PORT]</c>. With no scheme it is the first.</summary>
    /// <exception cref="GatewayException">The text is neither.</exception>
    public static BrokerAddress Parse(string text)
    {
        if (text.Contains('@', StringComparison.Ordinal))
        {
            throw GatewayException.BadInput(
                "A broker's address takes no user name or password. Give the gateway's token with --token or EMG_TOKEN.");
        }

        if (!Uri.TryCreate(text.Contains("://", StringComparison.Ordinal) ? text : "mqtt://" + text, UriKind.Absolute, out var uri)
            || uri is not { Scheme: "mqtt" or "mqtts", Host.Length: > 0, Port: not 0, PathAndQuery: "/" or "" })
        {
            throw GatewayException.BadInput($"'{text}' is not a broker's address. Give mqtt://HOST:PORT, or mqtts://HOST:PORT for TLS.");
        }

        var usesTls = uri.Scheme == "mqtts";
        var usualPort = usesTls ? UsualTlsPort : UsualPort;
        return new BrokerAddress(uri.IdnHost, uri.Port > 0 ? uri.Port : usualPort, usesTls);
    }

    public override string ToString() =>
        $"{(UsesTls ? "mqtts" : "mqtt")}://{(Host.Contains(':', StringComparison.Ordinal) ? $"[{Host}]" : Host)}:{Port}";
}
