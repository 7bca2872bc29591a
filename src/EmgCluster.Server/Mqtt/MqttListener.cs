using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using EmgCluster.Server.Limiting;
using MQTTnet.Adapter;
using MQTTnet.Diagnostics.Logger;
using MQTTnet.Server;

namespace EmgCluster.Server.Mqtt;

/// <summary>Accepts the broker's connections. MQTTnet's own listener would allocate whatever size a packet claims to have.</summary>
internal sealed class MqttListener(ServerOptions settings, RefusalLog refusals) : IMqttServerAdapter
{
    private static readonly TimeSpan AcceptRetryDelay = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan HandshakeTimeout = TimeSpan.FromSeconds(10);

    private readonly TcpListener _listener = new(settings.MqttAddress, settings.MqttPort);
    private readonly SslStreamCertificateContext? _certificate = settings.Tls.Mqtt is { } own
        ? SslStreamCertificateContext.Create(own.Leaf, own.Chain, offline: true)
        : null;
    private volatile bool _stopped;
    private int _connections;

    public Func<IMqttChannelAdapter, Task>? ClientHandler { get; set; }

    public int Port { get; private set; }

    public Task StartAsync(MqttServerOptions options, IMqttNetLogger logger)
    {
        _listener.Start(backlog: 1024);
        Port = ((IPEndPoint)_listener.LocalEndpoint).Port;
        _ = Task.Run(Accept);
        return Task.CompletedTask;
    }

    public Task StopAsync()
    {
        Dispose();
        return Task.CompletedTask;
    }

    public void Dispose()
    {
        _stopped = true;
        _listener.Dispose();
    }

    private async Task Accept()
    {
        while (!_stopped)
        {
            try
            {
                _ = Admit(await _listener.AcceptSocketAsync());
            }
            catch (Exception failure) when (failure is SocketException or InvalidOperationException)
            {
                // Stopped, or out of file handles for the moment.
                await Task.Delay(AcceptRetryDelay);
            }
        }
    }

    private async Task Admit(Socket socket)
    {
        try
        {
            if (Interlocked.Increment(ref _connections) <= settings.Limits.Connections)
            {
                await Serve(socket);
            }
            else
            {
                refusals.Count("--max-connections");
                socket.Dispose();
            }
        }
        finally
        {
            Interlocked.Decrement(ref _connections);
        }
    }

    private async Task Serve(Socket socket)
    {
        await Task.Yield();
        using (socket)
        {
            socket.NoDelay = true;
            socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
            Stream stream = new NetworkStream(socket, ownsSocket: true);
            stream = _certificate is null ? stream : new SslStream(stream);
            using var connection = new MqttConnection(stream, socket.LocalEndPoint!, socket.RemoteEndPoint!);
            await Converse(stream, connection).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task Converse(Stream stream, MqttConnection connection)
    {
        if (stream is SslStream tls)
        {
            using var deadline = new CancellationTokenSource(HandshakeTimeout);
            await tls.AuthenticateAsServerAsync(
                new SslServerAuthenticationOptions { ServerCertificateContext = _certificate },
                deadline.Token);
        }

        if (ClientHandler?.Invoke(connection) is { } serving)
        {
            await serving;
        }
    }
}
