using Microsoft.Win32.SafeHandles;

namespace EmgCluster.Gateway.Spooling;

/// <summary>One file of a spool. Its index is in memory only while it is written or sent, so a long backlog costs no memory.</summary>
internal sealed class Segment(string path, long first, long bytes) : IDisposable
{
    private const FileShare Sharing = FileShare.ReadWrite | FileShare.Delete;

    private List<SpoolRecord>? _records;
    private SafeFileHandle? _file;

    public string Path => path;

    public long First => first;

    public long Bytes { get; private set; } = bytes;

    /// <summary>The records that hold samples, in order, and then the stream's end if it is here.</summary>
    public List<SpoolRecord> Records => _records ??= Load();

    public long Next => Records is [.., var last] ? last.Next : First;

    /// <summary>Loading found, and cut off, bytes that are no whole record.</summary>
    public bool WasCut { get; set; }

    private SafeFileHandle Handle => _file ??= File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, Sharing);

    public static Segment Create(string path, SegmentHeader header)
    {
        var bytes = header.ToBytes();
        var segment = new Segment(path, header.First, bytes.Length)
        {
            _records = [],
            _file = File.OpenHandle(path, FileMode.CreateNew, FileAccess.ReadWrite, Sharing),
        };
        try
        {
            RandomAccess.Write(segment.Handle, bytes, 0);
            return segment;
        }
        catch (IOException)
        {
            segment.Delete();
            throw;
        }
    }

    /// <summary>Waits until the disk has the file. It needs no lock, and the file may be gone by now.</summary>
    public static void Flush(string path)
    {
        try
        {
            using var file = File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, Sharing);
            RandomAccess.FlushToDisk(file);
        }
        catch (IOException gone) when (gone is FileNotFoundException or DirectoryNotFoundException)
        {
        }
    }

    /// <summary>Appends a sealed record. If that fails half way, the next one overwrites what it left.</summary>
    public void Append(ReadOnlySpan<byte> record)
    {
        var records = Records;
        RandomAccess.Write(Handle, record, Bytes);
        records.Add(SpoolRecord.FromHeader(record, (int)Bytes));
        Bytes += record.Length;
    }

    /// <summary>The first record that has a sample at or after <paramref name="index"/>.</summary>
    public SpoolRecord? Find(long index)
    {
        var records = Records;
        var (low, high) = (0, records.Count);
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (records[middle].Next > index)
            {
                high = middle;
            }
            else
            {
                low = middle + 1;
            }
        }

        return low < records.Count && records[low].Count > 0 ? records[low] : null;
    }

    public void Read(SpoolRecord record, Span<byte> body)
    {
        if (RandomAccess.Read(Handle, body[..record.Length], record.Offset) != record.Length)
        {
            throw new IOException($"{path} was cut short while in use.");
        }
    }

    /// <summary>Lets go of the file and the index. Both come back when they are next needed.</summary>
    public void Dispose()
    {
        _file?.Dispose();
        _file = null;
        _records = null;
    }

    public void Delete()
    {
        Dispose();
        File.Delete(path);
    }

    private List<SpoolRecord> Load()
    {
        var file = new byte[RandomAccess.GetLength(Handle)];
        RandomAccess.Read(Handle, file, 0);
        var records = new List<SpoolRecord>();
        var end = SegmentHeader.PreambleBytes;
        while (end <= file.Length && SpoolRecord.Parse(file, end) is { } record)
        {
            end = record.Offset + record.Length;
            if (record.Count != SpoolRecord.DescriptionMark)
            {
                records.Add(record);
            }
        }

        if (end < file.Length)
        {
            RandomAccess.SetLength(Handle, end);
            Bytes = end;
            WasCut = true;
        }

        return records;
    }
}
