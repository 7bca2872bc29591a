using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace EmgCluster.Cli.Bench.Chaos;

internal enum Damage
{
    None,

    /// <summary>Connections are reset, and new ones closed at once.</summary>
    Reset,

    /// <summary>Nothing passes and nobody is told, as when a cable is pulled.</summary>
    Silent,

    /// <summary>Only what the server sends passes.</summary>
    Deaf,

    /// <summary>Only what the client sends passes.</summary>
    Mute,
}

/// <summary>
/// A TCP proxy on a free loopback port, which stands for a network link.
/// What it holds back arrives once the link is mended, as TCP would have it.
/// </summary>
internal sealed class Link : IDisposable
{
    private static readonly TimeSpan Look = TimeSpan.FromMilliseconds(20);

    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly ConcurrentDictionary<Socket, bool> _clients = new();
    private readonly Func<EndPoint> _server;
    private volatile Damage _damage;
    private volatile bool _disposed;

    /// <param name="server">Is asked for each new connection.</param>
    public Link(Func<EndPoint> server)
    {
        _server = server;
        _listener.Start();
        Port = ((IPEndPoint)_listener.LocalEndpoint).Port;
        _ = Task.Run(Accept);
    }

    public int Port { get; }

    public bool IsInUse => !_clients.IsEmpty;

    public void Set(Damage damage)
    {
        _damage = damage;
        if (damage == Damage.Reset)
        {
            foreach (var client in _clients.Keys)
            {
                client.Close(timeout: 0);
            }
        }
    }

    public void Dispose()
    {
        _disposed = true;
        _listener.Dispose();
        Set(Damage.Reset);
    }

    private async Task Accept()
    {
        while (!_disposed)
        {
            try
            {
                _ = Carry(await _listener.AcceptSocketAsync());
            }
            catch (Exception failure) when (failure is SocketException or InvalidOperationException)
            {
                await Task.Delay(Look);
            }
        }
    }

    private async Task Carry(Socket client)
    {
        using var server = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        _clients[client] = true;
        try
        {
            client.NoDelay = true;
            if (_damage != Damage.Reset)
            {
                await Passable(Damage.Deaf);
                await server.ConnectAsync(_server());
                await Task.WhenAny(Pump(client, server, Damage.Deaf), Pump(server, client, Damage.Mute));
            }
        }
        catch (Exception failure) when (failure is SocketException or ObjectDisposedException)
        {
            // The client finds its connection closed, which is all that a network would tell it.
        }
        finally
        {
            _clients.TryRemove(client, out _);
            client.Dispose();
        }
    }

    /// <param name="oneWay">The damage that stops this direction alone.</param>
    private async Task Pump(Socket from, Socket to, Damage oneWay)
    {
        var buffer = new byte[32 << 10];
        for (var count = 1; count > 0;)
        {
            var receiving = from.ReceiveAsync(buffer);
            await ((Task)receiving).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

            // The news that one end has closed is held back like any data.
            await Passable(oneWay);
            count = await receiving;
            await to.SendAsync(buffer.AsMemory(0, count));
        }
    }

    private async Task Passable(Damage oneWay)
    {
        while (_damage == Damage.Silent || _damage == oneWay)
        {
            await Task.Delay(Look);
        }
    }
}
