using System.CommandLine;
using System.Net;
using System.Net.Sockets;
using EmgCluster.Cli.Shell;
using EmgCluster.Server;
using EmgCluster.Server.Access;

namespace EmgCluster.Cli.Access;

/// <summary>The flags that open a server to a network, and guard it there.</summary>
internal sealed class AccessFlags
{
    private const string SecretVariable = "EMG_OIDC_SECRET";

    private readonly Option<bool> _auth = new("--auth")
    {
        Description = "Ask everyone for a credential; see 'emg token'. Needed to listen anywhere but on loopback.",
    };
    private readonly Option<string?> _mqttAddress = new("--mqtt-address")
    {
        HelpName = "IP",
        Description = "Where the broker listens. 0.0.0.0 is everywhere. [default: 127.0.0.1]",
    };
    private readonly Option<string?> _siloAddress = new("--silo-address")
    {
        HelpName = "HOST",
        Description = "This machine's address or name, as other silos and Orleans clients reach it. [default: 127.0.0.1]",
    };
    private readonly Option<string?> _publicUrl = new("--public-url")
    {
        HelpName = "URL",
        Description = "The address that browsers use, if a proxy stands between.",
    };
    private readonly Option<string[]> _origins = new("--allow-origin")
    {
        HelpName = "URL",
        Description = "Let this site's pages call the API. May repeat.",
    };
    private readonly Option<string[]> _frameOrigins = new("--frame-origin")
    {
        HelpName = "URL",
        Description = "Let this site's pages show the wall display, /wall, in a frame. May repeat.",
    };
    private readonly Option<string?> _authority = new("--oidc-authority")
    {
        HelpName = "URL",
        Description = "Offer sign-in through this OpenID Connect provider.",
    };
    private readonly Option<string?> _client = new("--oidc-client")
    {
        HelpName = "ID",
        Description = $"The client id at the provider. Its secret goes in {SecretVariable}.",
    };
    private readonly Option<string?> _claim = new("--oidc-claim")
    {
        HelpName = "NAME",
        Description = $"The claim with values such as emg:clinician:WARD. [default: {OidcOptions.DefaultClaim}]",
    };
    private readonly TlsFlags _tls;

    public AccessFlags(Command command)
    {
        Array.ForEach<Option>(
            [_auth, _mqttAddress, _siloAddress, _publicUrl, _origins, _frameOrigins, _authority, _client, _claim],
            command.Options.Add);
        _tls = new TlsFlags(command);
    }

    public ServerOptions Read(ParseResult parsed, ServerOptions basis) => basis with
    {
        Address = parsed.GetValue(_siloAddress) is { } host ? SiloAddress(host) : basis.Address,
        MqttAddress = parsed.GetValue(_mqttAddress) is { } text ? MqttAddress(text) : basis.MqttAddress,
        Tls = _tls.Read(parsed),
        Access = new AccessOptions
        {
            Required = parsed.GetValue(_auth),
            PublicUrl = parsed.GetValue(_publicUrl) is { } url ? Site(_publicUrl, url) : null,
            Origins = Origins(parsed, _origins),
            FrameOrigins = Origins(parsed, _frameOrigins),
            Oidc = Oidc(parsed),
        },
    };

    private static string[] Origins(ParseResult parsed, Option<string[]> flag) =>
        [.. (parsed.GetValue(flag) ?? []).Select(origin => Site(flag, origin).GetLeftPart(UriPartial.Authority))];

    private static Uri Site(Option flag, string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var url) && url is { Scheme: "http" or "https", PathAndQuery: "/", UserInfo: "" }
            ? url
            : throw new UsageException(
                $"{flag.Name} cannot be '{text}'. Give a scheme, a host and perhaps a port, such as https://emg.example.org.");

    private static IPAddress MqttAddress(string text) =>
        IPAddress.TryParse(text, out var address)
            ? address
            : throw new UsageException($"--mqtt-address cannot be '{text}'. Give an IP address of this machine, or 0.0.0.0.");

    private static IPAddress SiloAddress(string host)
    {
        try
        {
            var address = IPAddress.TryParse(host, out var literal)
                ? literal
                : Dns.GetHostAddresses(host).OrderBy(found => found.AddressFamily).First();
            return address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any)
                ? throw new UsageException(
                    $"--silo-address cannot be {host}, since other silos are told to connect to it. Give this machine's own address.")
                : address;
        }
        catch (Exception failure) when (failure is SocketException or ArgumentException)
        {
            throw new UsageException($"--silo-address '{host}' is not an address, nor a name that can be found.");
        }
    }

    private static Uri Authority(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var url) && url is { Scheme: "https" } or { Scheme: "http", IsLoopback: true }
            ? url
            : throw new UsageException($"--oidc-authority cannot be '{text}'. Give the provider's https:// address.");

    private OidcOptions? Oidc(ParseResult parsed) =>
        (parsed.GetValue(_authority), parsed.GetValue(_client)) switch
        {
            (null, null) when parsed.GetValue(_claim) is null => null,
            ({ } authority, { Length: > 0 } client) when parsed.GetValue(_auth) => new OidcOptions(Authority(authority), client)
            {
                Secret = Environment.GetEnvironmentVariable(SecretVariable),
                Claim = parsed.GetValue(_claim) ?? OidcOptions.DefaultClaim,
            },
            _ => throw new UsageException("OpenID Connect needs all of --auth, --oidc-authority and --oidc-client."),
        };
}
