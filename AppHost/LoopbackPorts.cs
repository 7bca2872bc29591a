using System.Net;
using System.Net.Sockets;

namespace EmgCluster.AppHost;

/// <summary>Hands out the usual ports where it can, and the next free ones on a machine that already runs a broker or a silo.</summary>
internal sealed class LoopbackPorts
{
    public const string Host = "127.0.0.1";

    private readonly HashSet<int> _given = [];

    /// <summary>The first of <paramref name="count"/> free ports in a row, from <paramref name="wanted"/> on.</summary>
    public int Take(int wanted, int count = 1)
    {
        var first = Enumerable.Range(wanted, IPEndPoint.MaxPort).First(port => Enumerable.Range(port, count).All(IsFree));
        _given.UnionWith(Enumerable.Range(first, count));
        return first;
    }

    private bool IsFree(int port)
    {
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            socket.Bind(new IPEndPoint(IPAddress.Loopback, port));
            return !_given.Contains(port);
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
