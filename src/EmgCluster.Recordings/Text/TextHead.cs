using System.Text;

namespace EmgCluster.Recordings.Text;

/// <summary>The first lines of a text file, blank ones included, and the way to read on from any of them.</summary>
internal sealed class TextHead
{
    private readonly SourceFile _file;
    private readonly Encoding _encoding;
    private readonly int _markLength;

    /// <summary>Reads <paramref name="lineCount"/> lines, or as many as fit in <paramref name="byteCount"/>.</summary>
    public TextHead(SourceFile file, int lineCount, int byteCount, string? encodingName = null)
    {
        _file = file;
        var bytes = file.ReadAtMost(0, Math.Min(byteCount, 1 << 16));
        while (bytes.Length < Math.Min(file.Length, byteCount)
            && Math.Max(bytes.AsSpan().Count((byte)'\n'), bytes.AsSpan().Count((byte)'\r')) <= lineCount)
        {
            bytes = file.ReadAtMost(0, Math.Min(byteCount, bytes.Length * 4));
        }

        (_encoding, _markLength) = TextEncodings.Detect(bytes, encodingName);
        var text = _encoding.GetString(bytes.AsSpan(_markLength));
        if (text.Length > 0 && TextEncodings.DescribeBinary(bytes, text) is { } kind)
        {
            throw new RecordingException(
                $"{file.Name} is {kind}, which cannot be read. Export it as CSV or, if it is a recording, as C3D or EDF.");
        }

        using var reader = new StringReader(bytes.Length < file.Length ? text[..(text.AsSpan().LastIndexOfAny('\r', '\n') + 1)] : text);
        while (Lines.Count < lineCount && reader.ReadLine() is { } line)
        {
            Lines.Add(Accents.Compose(line));
        }

        StartsWithEndlessLine = Lines.Count < 3 && bytes.Length < file.Length;
    }

    public List<string> Lines { get; } = [];

    public Encoding Encoding => _encoding;

    /// <summary>Whether one of the first lines is too long to be among <see cref="Lines"/>.</summary>
    public bool StartsWithEndlessLine { get; }

    /// <summary>The lines of the file that come before <see cref="Lines"/>.</summary>
    public long Skipped { get; private set; }

    /// <summary>False if the last line has no line end, as in a file that was cut short.</summary>
    public bool EndsWithLineEnd => _encoding.GetString(_file.ReadAtMost(_file.Length - _encoding.GetByteCount("\n"), 4)) is "\n" or "\r";

    /// <summary>Makes a later line the first, for a file whose samples stand below other tables.</summary>
    public void MoveTo(long line)
    {
        Skipped += line;
        using var reader = OpenAt(0);
        var count = Lines.Count;
        Lines.Clear();
        for (long size = 0; Lines.Count < count && size < RecordingLimits.HeadBytes && reader.ReadLine() is { } next; size += next.Length)
        {
            Lines.Add(next);
        }
    }

    public TextReader OpenAt(int line)
    {
        var reader = new StreamReader(
            new SourceStream(_file, _markLength),
            _encoding,
            detectEncodingFromByteOrderMarks: false,
            bufferSize: 1 << 15);
        for (long skipped = 0; skipped < Skipped + line; skipped++)
        {
            reader.ReadLine();
        }

        return reader;
    }
}
