using Microsoft.Win32.SafeHandles;

namespace EmgCluster.Recordings;

/// <summary>An open file that any number of passes read at once, and whose failures are our own errors.</summary>
internal sealed class SourceFile : IDisposable
{
    private readonly SafeFileHandle _handle;

    private SourceFile(string name, SafeFileHandle handle)
    {
        Name = name;
        _handle = handle;
        Length = RandomAccess.GetLength(handle);
    }

    public string Name { get; }

    /// <summary>As it was on opening: what another program appends later is not read.</summary>
    public long Length { get; }

    public static SourceFile Open(string path)
    {
        if (!File.Exists(path))
        {
            throw new RecordingException(
                Directory.Exists(path) ? $"{path} is a folder. Give a file." : $"{path} does not exist. Check the path.");
        }

        // Opening a named pipe, which has no length, would wait for a writer.
        var info = new FileInfo(path);
        if ((info.ResolveLinkTarget(returnFinalTarget: true) ?? info) is not FileInfo { Exists: true, Length: > 0 })
        {
            throw new RecordingException($"{info.Name} is empty, or is not an ordinary file. Export it again, or save it to a file first.");
        }

        try
        {
            return new SourceFile(info.Name, File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete));
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or NotSupportedException)
        {
            throw new RecordingException($"{info.Name} cannot be opened: {e.Message}", e);
        }
    }

    /// <summary>
    /// A nameless temporary file with what <paramref name="write"/> makes of this one, under this one's name.
    /// What has to be unpacked or rearranged goes there, so that memory does not grow with it.
    /// </summary>
    public SourceFile Derive(Action<Stream> write)
    {
        SafeFileHandle? handle = null;
        try
        {
            var path = Path.GetTempFileName();
            handle = File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete);
            File.Delete(path);
            using (var borrowed =
                new FileStream(new SafeFileHandle(handle.DangerousGetHandle(), ownsHandle: false), FileAccess.Write, 1 << 16))
            {
                write(borrowed);
            }

            var derived = new SourceFile(Name, handle);
            handle = null;
            return derived;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new RecordingException($"{Name} cannot be unpacked into the folder for temporary files: {e.Message}", e);
        }
        finally
        {
            handle?.Dispose();
        }
    }

    /// <summary>Gives the file to a reader that will own it, and closes it if that reader fails.</summary>
    public T HandTo<T>(Func<SourceFile, T> open)
    {
        try
        {
            return open(this);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>Up to <paramref name="count"/> bytes; fewer if the file ends first.</summary>
    public byte[] ReadAtMost(long offset, int count)
    {
        var bytes = new byte[Math.Clamp(Length - offset, 0, count)];
        Read(offset, bytes);
        return bytes;
    }

    public void Read(long offset, Span<byte> bytes)
    {
        try
        {
            while (!bytes.IsEmpty)
            {
                var count = RandomAccess.Read(_handle, bytes, offset);
                if (count == 0)
                {
                    throw Changed();
                }

                offset += count;
                bytes = bytes[count..];
            }
        }
        catch (IOException e)
        {
            throw new RecordingException($"{Name} cannot be read: {e.Message}", e);
        }
    }

    public RecordingException Changed() => new($"{Name} changed while it was being read. Try again once it is complete.");

    public void Dispose() => _handle.Dispose();
}
