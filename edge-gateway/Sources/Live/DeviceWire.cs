using System.IO.Ports;
using System.Net.Sockets;
using System.Text;

namespace EmgCluster.Gateway.Sources.Live;

/// <summary>The bytes to and from a device. Any way of losing the device shows as an <see cref="IOException"/>.</summary>
internal abstract class DeviceWire(CancellationToken stop) : IDisposable
{
    private const int PollMilliseconds = 200;

    // An Arduino restarts when its port is opened, and says nothing for about two seconds.
    private const int SilentSeconds = 5;

    public static DeviceWire OpenSerial(string port, int baud, CancellationToken stop) => Guard(() => new Serial(port, baud, stop));

    public static DeviceWire OpenTcp(string host, int port, CancellationToken stop) => Guard(() => new Tcp(host, port, stop));

    /// <summary>Waits for at least one byte. Silence is counted in polls, so a gateway that was paused does not blame the device.</summary>
    public int Read(byte[] buffer)
    {
        for (var polls = 0; polls < SilentSeconds * 1000 / PollMilliseconds; polls++)
        {
            if (ReadIfAny(buffer) is > 0 and var count)
            {
                return count;
            }
        }

        throw new IOException($"nothing came for {SilentSeconds} s");
    }

    public void Write(string ascii) => Guard(() =>
    {
        Send(Encoding.ASCII.GetBytes(ascii));
        return true;
    });

    /// <summary>For a last command to a device that may be gone.</summary>
    public void TryWrite(string ascii)
    {
        try
        {
            Write(ascii);
        }
        catch (IOException)
        {
        }
    }

    /// <summary>What comes in the next moment, or 0 if nothing does.</summary>
    public int ReadIfAny(byte[] buffer)
    {
        stop.ThrowIfCancellationRequested();
        return Guard(() => Poll(buffer));
    }

    /// <summary>Throws away what comes in the next moment, and says whether anything did.</summary>
    public bool Discard() => Guard(() => Poll(new byte[1 << 16]) > 0);

    public abstract void Dispose();

    /// <summary>What has come, or 0 if nothing comes soon.</summary>
    protected abstract int Poll(byte[] buffer);

    protected abstract void Send(byte[] bytes);

    private static T Guard<T>(Func<T> action)
    {
        try
        {
            return action();
        }
        catch (Exception failure) when (failure is SocketException or InvalidOperationException or TimeoutException)
        {
            throw new IOException(failure.Message, failure);
        }
    }

    private sealed class Serial : DeviceWire
    {
        private readonly SerialPort _port;

        public Serial(string name, int baud, CancellationToken stop)
            : base(stop)
        {
            _port = new SerialPort(name, baud) { ReadTimeout = PollMilliseconds, WriteTimeout = 1000 };
            try
            {
                _port.Open();
            }
            catch (Exception failure) when (failure is UnauthorizedAccessException or ArgumentException or IOException)
            {
                _port.Dispose();
                var cause = failure switch
                {
                    _ when !OperatingSystem.IsWindows() && !Path.Exists(name) => "there is no such port",
                    UnauthorizedAccessException => "the port is in use, or this user may not open it: on Linux, join the group dialout",
                    _ => failure.Message,
                };
                throw new IOException(cause, failure);
            }

            try
            {
                // Boards with native USB send nothing without it.
                _port.DtrEnable = true;
            }
            catch (IOException)
            {
                // A pseudo-terminal or a Bluetooth port has no such line.
            }
        }

        public override void Dispose()
        {
            try
            {
                // The stream goes first: the port's own Dispose flushes, which on Unix spins for ever once the port is pulled out.
                if (_port.IsOpen)
                {
                    _port.BaseStream.Dispose();
                }

                _port.Dispose();
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
            {
                // A port that was pulled out cannot be closed cleanly.
            }
        }

        protected override int Poll(byte[] buffer)
        {
            try
            {
                return _port.Read(buffer, 0, buffer.Length) is > 0 and var count ? count : throw new IOException("the port closed");
            }
            catch (TimeoutException)
            {
                return 0;
            }
            catch (Exception failure) when (failure is UnauthorizedAccessException or OperationCanceledException)
            {
                throw new IOException("the port closed", failure);
            }
        }

        protected override void Send(byte[] bytes)
        {
            try
            {
                _port.Write(bytes, 0, bytes.Length);
            }
            catch (Exception failure) when (failure is UnauthorizedAccessException or OperationCanceledException)
            {
                throw new IOException("the port closed", failure);
            }
        }
    }

    private sealed class Tcp : DeviceWire
    {
        private readonly Socket _socket = new(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true, SendTimeout = 1000 };

        public Tcp(string host, int port, CancellationToken stop)
            : base(stop)
        {
            try
            {
                var connecting = _socket.ConnectAsync(host, port, stop).AsTask();
                connecting.WaitAsync(TimeSpan.FromSeconds(SilentSeconds), stop).GetAwaiter().GetResult();
            }
            catch
            {
                _socket.Dispose();
                throw;
            }
        }

        public override void Dispose() => _socket.Dispose();

        protected override int Poll(byte[] buffer) =>
            !_socket.Poll(PollMilliseconds * 1000, SelectMode.SelectRead) ? 0
            : _socket.Receive(buffer) is > 0 and var count ? count
            : throw new IOException("it closed the connection");

        protected override void Send(byte[] bytes) => _socket.Send(bytes);
    }
}
