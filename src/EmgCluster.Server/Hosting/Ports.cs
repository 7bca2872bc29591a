using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Http;

namespace EmgCluster.Server.Hosting;

/// <summary>Tries every port before anything starts, so that one in use costs a line and not a half-started silo.</summary>
internal static class Ports
{
    /// <summary>Returns the options with the silo's port chosen.</summary>
    /// <exception cref="ServerException">An address is wrong, not allowed or in use.</exception>
    public static ServerOptions Check(ServerOptions options)
    {
        var wanted = options.Urls
            .Select(url => (EndPoint: EndPointOf(url), Flag: "--urls"))
            .Append((new IPEndPoint(options.MqttAddress, options.MqttPort), "--mqtt-port"))
            .ToList();
        if (!options.Access.Required
            && wanted.Select(each => each.Item1.Address).Append(options.Address).FirstOrDefault(address => !IPAddress.IsLoopback(address))
                is { } exposed)
        {
            throw new ServerException(
                $"{exposed} is not a loopback address. Add --auth to listen there, and make credentials with 'emg token create'.");
        }

        if (options.Tls.Public is null
            && options.Urls.FirstOrDefault(url => url.StartsWith("https:", StringComparison.OrdinalIgnoreCase)) is { } secure)
        {
            throw new ServerException($"{secure} needs a certificate. Give one with --tls-cert.");
        }

        var siloPort = options.SiloPort is > 0
            ? options.SiloPort.Value
            : FreePair(options.Address, options.SiloPort ?? ServerOptions.DefaultSiloPort);
        wanted.AddRange([
            (new IPEndPoint(options.Address, siloPort), "--silo-port"),
            (new IPEndPoint(options.Address, siloPort + 1), "--silo-port, which also takes the port after it"),
        ]);
        var seen = new HashSet<IPEndPoint>();
        foreach (var (endPoint, flag) in wanted)
        {
            if ((endPoint.Port == 0 || seen.Add(endPoint) ? Obstacle(endPoint) : "is given twice") is { } obstacle)
            {
                throw new ServerException($"Port {endPoint.Port} on {endPoint.Address} {obstacle}. Choose another with {flag}.");
            }
        }

        return options with { SiloPort = siloPort };
    }

    /// <summary>A warning for each port that others can reach with no TLS.</summary>
    public static IEnumerable<string> Exposures(ServerOptions options)
    {
        var exposed = options.Urls.Where(url =>
            url.StartsWith("http:", StringComparison.OrdinalIgnoreCase) && !IPAddress.IsLoopback(EndPointOf(url).Address));
        foreach (var url in exposed)
        {
            yield return $"Tokens and results reach {url} unencrypted. Use https:// with --tls-cert, unless a proxy does that.";
        }

        if (options.Tls.Mqtt is null && !IPAddress.IsLoopback(options.MqttAddress))
        {
            yield return "Tokens and samples reach the broker unencrypted. It takes TLS with --tls-cert.";
        }

        if (options.Tls.Silos is null && !IPAddress.IsLoopback(options.Address))
        {
            yield return $"Whoever can reach the silo's ports on {options.Address} has full access, with no token. "
                + "Keep them on a private network, or give --silo-cert and --silo-ca.";
        }
    }

    private static IPEndPoint EndPointOf(string url)
    {
        try
        {
            if (BindingAddress.Parse(url) is { Scheme: "http" or "https", PathBase: "", Port: >= 0 and <= IPEndPoint.MaxPort } address)
            {
                // Kestrel takes any other name to mean every address.
                var isLocalhost = address.Host.Equals("localhost", StringComparison.OrdinalIgnoreCase);
                return new IPEndPoint(
                    isLocalhost ? IPAddress.Loopback
                        : IPAddress.TryParse(address.Host, out var parsed) ? parsed
                        : IPAddress.Any,
                    address.Port);
            }
        }
        catch (FormatException)
        {
            // The message below says more.
        }

        throw new ServerException($"'{url}' is not an address to listen on. Give --urls like {ServerOptions.DefaultUrl}.");
    }

    /// <summary>Looks below the range that outgoing connections draw from.</summary>
    public static int FreePair(IPAddress address, int first) =>
        Enumerable.Range(0, 200)
            .Select(attempt => attempt == 0 && first > 0 ? first : 2 * Random.Shared.Next(15_000, 16_000))
            .FirstOrDefault(
                port => Obstacle(new IPEndPoint(address, port)) is null && Obstacle(new IPEndPoint(address, port + 1)) is null,
                ServerOptions.DefaultSiloPort);

    private static string? Obstacle(IPEndPoint endPoint)
    {
        try
        {
            using var socket = new Socket(endPoint.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            socket.Bind(endPoint);
            return null;
        }
        catch (SocketException refusal)
        {
            return refusal.SocketErrorCode == SocketError.AddressAlreadyInUse ? "is in use" : $"cannot be opened ({refusal.Message})";
        }
    }
}
