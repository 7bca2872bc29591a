using System.CommandLine;
using System.Security.Cryptography.X509Certificates;
using EmgCluster.Cli.Shell;
using EmgCluster.Gateway;
using EmgCluster.Gateway.Brokers;
using EmgCluster.Server;
using EmgCluster.Server.Mqtt.Bridging;

namespace EmgCluster.Cli.Serve;

/// <summary>The flags that name a site's own broker.</summary>
internal sealed class BridgeFlags
{
    private const string PasswordVariable = "EMG_BROKER_PASSWORD";

    private readonly Option<string?> _broker = new("--broker")
    {
        HelpName = "URL",
        Description =
            $"Take frames from the site's own broker, at mqtt://[USER@]HOST:PORT or mqtts://, with the password in {PasswordVariable}. "
            + "The silo's own broker then runs only with --mqtt-port.",
    };

    private readonly Option<string?> _authority = new("--broker-ca")
    {
        HelpName = "FILE",
        Description = "The only authority to trust for that broker's certificate. [default: those of the system]",
    };

    public BridgeFlags(Command command)
    {
        command.Options.Add(_broker);
        command.Options.Add(_authority);
    }

    public ServerOptions Read(ParseResult parsed, ServerOptions basis)
    {
        var url = parsed.GetValue(_broker);
        var authority = parsed.GetValue(_authority);
        if (authority is not null && url?.StartsWith("mqtts://", StringComparison.OrdinalIgnoreCase) != true)
        {
            throw new UsageException("--broker-ca has no use without TLS. Give --broker as mqtts://HOST:PORT.");
        }

        if (url is null)
        {
            return basis;
        }

        var (address, credentials) = Parse(url);
        var bridge = new BridgeOptions
        {
            Host = address.Host,
            Port = address.Port,
            UsesTls = address.UsesTls,
            User = credentials.ElementAtOrDefault(0),
            Password = credentials.ElementAtOrDefault(1) ?? Environment.GetEnvironmentVariable(PasswordVariable),
            Authorities = authority is null ? null : LoadAuthorities(authority),
            KeepsOwnBroker = parsed.GetResult("--mqtt-port") is { Tokens.Count: > 0 },
        };
        if (bridge.User is not null && !address.UsesTls && !address.IsLoopback)
        {
            Terminal.Warn($"The password and the samples travel to {address} unencrypted. Use mqtts://.");
        }

        return basis with { Bridge = bridge, MqttPort = bridge.KeepsOwnBroker ? basis.MqttPort : 0 };
    }

    /// <summary>The credentials are none, a user, or a user and a password.</summary>
    private static (BrokerAddress Address, string[] Credentials) Parse(string url)
    {
        var at = url.LastIndexOf('@');
        var start = url.IndexOf("://", 0, at + 1, StringComparison.Ordinal) is >= 0 and var scheme ? scheme + 3 : 0;
        try
        {
            if (at < 0)
            {
                return (BrokerAddress.Parse(url), []);
            }

            var address = BrokerAddress.Parse(url[..start] + url[(at + 1)..]);
            return (address, Array.ConvertAll(url[start..at].Split(':', 2), Uri.UnescapeDataString));
        }
        catch (GatewayException wrong)
        {
            throw new UsageException(wrong.Message);
        }
    }

    private static X509Certificate2Collection LoadAuthorities(string path)
    {
        try
        {
            return BrokerTrust.LoadAuthorities(path);
        }
        catch (GatewayException unreadable)
        {
            throw new UsageException(
                $"No certificate can be read from {path}. "
                + "Give --broker-ca the PEM file of the authority that signed the broker's certificate.",
                unreadable);
        }
    }
}
