using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using PureHDF;
using PureHDF.VOL.Native;

namespace EmgCluster.Recordings.Matlab;

/// <summary>
/// The stream that the HDF5 library reads, and the checks that it lacks.
/// HDF5 is a web of addresses, so a damaged file can lead round in a circle,
/// and it can name other files to read from. MATLAB writes neither.
/// What the library does not publish is reached by reflection, which tests cover.
/// </summary>
internal sealed class Hdf5Guard(SourceFile file) : SourceStream(file)
{
    private const BindingFlags AnyMember = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;
    private const int BufferBytes = 4096;
    private const string KeptWhole = "The one-file gateway keeps all of PureHDF.";

    private readonly SourceFile _file = file;
    private readonly byte[] _buffer = new byte[BufferBytes];
    private long _bufferStart = -BufferBytes;

    /// <summary>A sound file is read in fewer calls than this, as its headers are parsed only a few times over.</summary>
    private long _readsLeft = 200_000 + (8 * file.Length);

    /// <summary>Where an object's header is in the file, which is what a reference to it holds.</summary>
    public static ulong AddressOf(IH5Object value) => (ulong)Peek(Peek(value, "Reference", typeof(NativeObject))!, "Value")!;

    public override int Read(Span<byte> buffer)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        _readsLeft -= 1 + (buffer.Length / 64);
        if (_readsLeft < 0)
        {
            throw new InvalidDataException("The file's structures lead round in a circle.");
        }

        var count = ReadBuffered(buffer);
        if (buffer[..count].SequenceEqual("SNOD"u8))
        {
            RefuseLinksInSymbolTable();
        }

        return count;
    }

    /// <exception cref="RecordingException">The group holds a link to another place or file.</exception>
    public List<IH5Object> MembersOf(IH5Group group)
    {
        var messages = ((IEnumerable)Peek(Peek(group, "Header", typeof(NativeObject))!, "HeaderMessages")!).Cast<object>();
        if (messages.Select(message => Peek(message, "Data")!).Any(MayHoldLinks))
        {
            throw LinksElsewhere();
        }

        var addressBytes = (byte)Peek(Peek(Peek(group, "Context", typeof(NativeObject))!, "Superblock")!, "OffsetsSize")!;
        return addressBytes == sizeof(ulong)
            ? [.. group.Children()]
            : throw new InvalidDataException("MATLAB writes addresses of 8 bytes.");
    }

    /// <exception cref="RecordingException">The data set's numbers are in another file.</exception>
    public void RequireOwnStorage(IH5Dataset data)
    {
        if (data.Layout.Class == H5DataLayoutClass.VirtualStorage || Peek(data, "InternalExternalFileList") is not null)
        {
            throw LinksElsewhere();
        }
    }

    // The library follows a link as soon as it lists the group, and one that leads to itself would overflow the stack.
    // A group of the newer kind lists its members in messages or, if they are many, in a heap that cannot be checked beforehand.
    private static bool MayHoldLinks(object message) => message.GetType().Name switch
    {
        "LinkMessage" => Peek(message, "LinkInfo")!.GetType().Name != "HardLinkInfo",
        "LinkInfoMessage" => (ulong)Peek(message, "BTree2NameIndexAddress")! != ulong.MaxValue,
        _ => false,
    };

    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = KeptWhole)]
    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = KeptWhole)]
    private static object? Peek(object owner, string property, Type? declaredBy = null) =>
        (declaredBy ?? owner.GetType()).GetProperty(property, AnyMember)!.GetValue(owner);

    // A group of the older kind, as MATLAB writes, lists its members in nodes.
    // After a node's signature stand its version, its count and its entries.
    private void RefuseLinksInSymbolTable()
    {
        const int EntryBytes = 40;
        const int KindAt = 16;
        const int LinkKind = 2;
        var count = _file.ReadAtMost(Position + 2, 2) is [var low, var high] ? low + (high << 8) : 0;
        if (_file.ReadAtMost(Position + 4, count * EntryBytes).Chunk(EntryBytes).Any(entry => entry.ElementAtOrDefault(KindAt) == LinkKind))
        {
            throw LinksElsewhere();
        }
    }

    // The library reads headers a few bytes at a time.
    private int ReadBuffered(Span<byte> buffer)
    {
        if (buffer.Length > BufferBytes || Position < 0 || Position > Length - BufferBytes)
        {
            return base.Read(buffer);
        }

        if (Position < _bufferStart || Position + buffer.Length > _bufferStart + BufferBytes)
        {
            _file.Read(Position, _buffer);
            _bufferStart = Position;
        }

        _buffer.AsSpan((int)(Position - _bufferStart), buffer.Length).CopyTo(buffer);
        Position += buffer.Length;
        return buffer.Length;
    }

    private RecordingException LinksElsewhere() =>
        new($"{_file.Name} may hold links to other places or files, which are not followed. Save it again from MATLAB.");
}
