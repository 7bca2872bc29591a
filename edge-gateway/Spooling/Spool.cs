using System.Globalization;
using EmgCluster.Protocol;

namespace EmgCluster.Gateway.Spooling;

/// <summary>
/// One device's unacknowledged frames, in numbered files that are only appended to and deleted. When it is full it gives up its
/// oldest file. Each write reaches the operating system at once, so killing the process loses nothing. Not thread-safe.
/// </summary>
internal sealed class Spool : IDisposable
{
    private const string Extension = ".spool";
    private const long LargestSegmentBytes = 1 << 20;

    private readonly string _device;
    private readonly string _folder;
    private readonly long _limitBytes;
    private readonly GatewayObserver _observer;
    private readonly FileStream _lock;
    private readonly List<SpooledStream> _streams = [];
    private long _lastNumber;

    /// <summary>Opens the device's folder within <paramref name="root"/>, with whatever an earlier run left there.</summary>
    /// <exception cref="GatewayException">The folder is in use, cannot be written, or is from a newer release.</exception>
    public Spool(string root, string device, long limitBytes, GatewayObserver observer)
    {
        _device = device;
        _limitBytes = limitBytes;
        _observer = observer;
        _folder = Path.Combine(root, device.Replace(":", "%3A", StringComparison.Ordinal));
        Markers = new MarkerFile(_folder);
        _lock = Lock(_folder);
        try
        {
            Recover();
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<SpooledStream> Streams => _streams;

    public MarkerFile Markers { get; }

    public long SegmentBytes => Math.Min(LargestSegmentBytes, _limitBytes / 8);

    public long Bytes
    {
        get
        {
            var bytes = 0L;
            foreach (var stream in _streams)
            {
                bytes += stream.Bytes;
            }

            return bytes;
        }
    }

    /// <summary>Whether this many more bytes fit, with a margin, without giving anything up.</summary>
    public bool HasRoom(int bytes) => Bytes + bytes + (2 * SegmentBytes) <= _limitBytes;

    public SpooledStream Add(Frame description, UInt128 origin = default)
    {
        var header = new SegmentHeader(description, origin, 0, 0);
        _streams.Add(new SpooledStream(this, header, [CreateSegment(header)]));
        return _streams[^1];
    }

    /// <summary>Deletes a stream that the cluster has in full. The file with its end goes last.</summary>
    public void Remove(SpooledStream stream)
    {
        _streams.Remove(stream);
        foreach (var segment in stream.Segments)
        {
            segment.Delete();
        }
    }

    /// <summary>Takes a stream out of the spool but keeps its files, and says where.</summary>
    public string SetAside(SpooledStream stream)
    {
        _streams.Remove(stream);
        stream.Dispose();
        return stream.Segments.Select(segment => SetAside(segment.Path)).ToList()[0];
    }

    public void Write(SpooledStream stream, ReadOnlySpan<byte> record)
    {
        while (true)
        {
            try
            {
                stream.Store(record);
                break;
            }
            catch (IOException) when (Oldest(other => other.Segments.Count > 1) is { } oldest)
            {
                oldest.GiveUpOldest(LossCause.DiskFull);
            }
        }

        // The file just written to is spared: a frame larger than the whole spool still gets its chance to be sent.
        while (Bytes > _limitBytes && Oldest(other => other == stream ? other.Segments.Count > 1 : other.CanShrink) is { } oldest)
        {
            oldest.GiveUpOldest(LossCause.SpoolFull);
        }
    }

    public Segment CreateSegment(SegmentHeader header) =>
        Segment.Create(Path.Combine(_folder, (++_lastNumber).ToString("D12", CultureInfo.InvariantCulture) + Extension), header);

    public void Report(Loss loss) => _observer.Lost(_device, loss);

    public void Dispose()
    {
        _streams.ForEach(stream => stream.Dispose());
        _lock.Dispose();
    }

    private static FileStream Lock(string folder)
    {
        var path = Path.Combine(folder, "lock");
        try
        {
            if (OperatingSystem.IsWindows())
            {
                Directory.CreateDirectory(folder);
            }
            else
            {
                // Samples are a person's health data, so only this user may read them.
                Directory.CreateDirectory(folder, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
            }

            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
        }
        catch (IOException held) when (File.Exists(path) && IsSharingViolation(held))
        {
            throw new GatewayException($"Another gateway is using the spool {folder}. Stop it, or give another --device or --spool.", held);
        }
        catch (Exception refusal) when (refusal is IOException or UnauthorizedAccessException)
        {
            throw GatewayException.BadInput(
                $"The spool {folder} cannot be written: {refusal.Message.TrimEnd('.')}. Give another --spool.",
                refusal);
        }
    }

    // EWOULDBLOCK on Linux and on macOS, and ERROR_SHARING_VIOLATION.
    private static bool IsSharingViolation(IOException failure) => failure.HResult is 11 or 35 or unchecked((int)0x80070020);

    private SpooledStream? Oldest(Func<SpooledStream, bool> eligible) =>
        _streams.Where(eligible).MinBy(stream => stream.Segments[0].Path, StringComparer.Ordinal);

    private string SetAside(string path)
    {
        var folder = Directory.CreateDirectory(Path.Combine(_folder, "set-aside")).FullName;
        var name = string.Create(CultureInfo.InvariantCulture, $"{DateTime.UtcNow:yyyyMMdd'T'HHmmssfffffff}-{Path.GetFileName(path)}");
        File.Move(path, Path.Combine(folder, name));
        return folder;
    }

    private void Recover()
    {
        // Every header is read before anything is changed, so that a newer release's spool stays untouched.
        var files = Directory.GetFiles(_folder, "*" + Extension)
            .Order(StringComparer.Ordinal)
            .Select(path => (File: new FileInfo(path), Header: SegmentHeader.Read(path)))
            .ToList();
        foreach (var (file, header) in files)
        {
            if (long.TryParse(Path.GetFileNameWithoutExtension(file.Name), CultureInfo.InvariantCulture, out var number))
            {
                _lastNumber = Math.Max(_lastNumber, number);
            }

            if (file.Length == 0)
            {
                file.Delete();
            }
            else if (header is null)
            {
                var folder = SetAside(file.FullName);
                _observer.Notice(
                    _device,
                    $"The spool file {file.Name} is damaged, and any samples in it become a gap. It is now in {folder}. Check the disk.");
            }
        }

        foreach (var stream in files.Where(file => file.Header is not null).GroupBy(file => file.Header!.Description.Stream))
        {
            var segments = stream.Select(each => new Segment(each.File.FullName, each.Header!.First, each.File.Length));
            _streams.Add(new SpooledStream(this, stream.Last().Header!, [.. segments]));
        }
    }
}
