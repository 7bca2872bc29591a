using System.Net;
using System.Net.Sockets;

namespace EmgCluster.Testing;

/// <summary>Hands out loopback ports below the ephemeral range, so that no outgoing connection takes one while its server restarts.</summary>
public static class FreePort
{
    private const int Lowest = 12_000;
    private const int Pairs = 9_000;
    private static int _pair = Random.Shared.Next(Pairs);

    /// <summary>A free port whose successor is free too, as a silo needs.</summary>
    public static int Next()
    {
        while (true)
        {
            var port = Lowest + (2 * (Interlocked.Increment(ref _pair) % Pairs));
            if (IsFree(port) && IsFree(port + 1))
            {
                return port;
            }
        }
    }

    private static bool IsFree(int port)
    {
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            socket.Bind(new IPEndPoint(IPAddress.Loopback, port));
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
