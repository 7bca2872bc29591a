using System.Globalization;
using System.Text;
using EmgCluster.Recordings.Text;

namespace EmgCluster.Recordings.Edf;

/// <summary>The header of an EDF or BDF file: 256 bytes of fixed-width text, and 256 more for each signal, field by field.</summary>
internal sealed record EdfHeader
{
    private const int Block = 256;

    /// <summary>The patient field has 80 characters, and must end with the sex, birth date and name, each an X here.</summary>
    private const int LongestPatientCode = 74;

    private EdfHeader(int sampleBytes, IEnumerable<EdfSignal> signals)
    {
        SampleBytes = sampleBytes;
        var placed = new List<EdfSignal>();
        foreach (var signal in signals)
        {
            placed.Add(signal with { Offset = RecordBytes });
            RecordBytes += (long)signal.SamplesPerRecord * sampleBytes;
        }

        Signals = placed;
    }

    /// <summary>2 in EDF, 3 in BDF.</summary>
    public int SampleBytes { get; }

    public IReadOnlyList<EdfSignal> Signals { get; }

    public long RecordBytes { get; }

    /// <summary>The "reserved" field, which names the variant: EDF+C, EDF+D, BDF+C, 24BIT or nothing.</summary>
    public string Variant { get; init; } = "";

    /// <summary>For a writer. It is not read.</summary>
    public string? PatientCode { get; init; }

    public DateTime? StartedAt { get; init; }

    /// <summary>Not above 0 if the writer never came back to fill it in.</summary>
    public long RecordCount { get; init; }

    public double RecordSeconds { get; init; }

    /// <summary>What a file's header says of its own length; null if that is no number.</summary>
    public int? StatedLength { get; init; }

    /// <summary>What a faulty writer left between the header and the samples.</summary>
    public int PaddingBytes { get; init; }

    public int Length => (Block * (Signals.Count + 1)) + PaddingBytes;

    public string Family => SampleBytes == 2 ? "EDF" : "BDF";

    /// <summary>Fixed-width text can start as EDF does, but its lines end.</summary>
    public static bool Recognises(ReadOnlySpan<byte> start) =>
        start.StartsWith([(byte)0xFF, .. "BIOSEMI"u8])
        || (start is [(byte)'0', _, _, _, _, _, _, _, ..]
            && !start[1..8].ContainsAnyExcept(" \0"u8)
            && !start[..Math.Min(start.Length, Block)].ContainsAny("\r\n"u8));

    public static EdfHeader Of(int sampleBytes, IEnumerable<EdfSignal> signals) => new(sampleBytes, signals);

    /// <exception cref="RecordingException">The header is cut short, or too damaged to find the samples by.</exception>
    public static EdfHeader Read(SourceFile file)
    {
        var head = file.ReadAtMost(0, Block);
        var sampleBytes = head[0] == 0xFF ? 3 : 2;
        RecordingException Damaged(string cause) =>
            new($"{file.Name} is {(sampleBytes == 2 ? "an EDF" : "a BDF")} file {cause}. Copy or export it again.");

        var count = head.Length == Block ? TextNumbers.Parse(Field(head, 252, 4)) : 1;
        if (!(count >= 1 && double.IsInteger(count) && count <= RecordingLimits.Channels))
        {
            throw Damaged("whose header gives no usable number of signals");
        }

        var table = file.ReadAtMost(Block, Block * (int)count);
        if (table.Length < Block * count)
        {
            throw Damaged("that ends within its header");
        }

        var signals = Enumerable.Range(0, (int)count).Select(i =>
            ReadSignal(table, i, sampleBytes) ?? throw Damaged($"whose header gives no usable number of samples for signal {i + 1}"));
        return new EdfHeader(sampleBytes, signals)
        {
            Variant = Field(head, 192, 44),
            StatedLength = TextNumbers.Parse(Field(head, 184, 8)) is > 0 and < 1e8 and var length ? (int)length : null,
            StartedAt = ReadStart(Field(head, 168, 8), Field(head, 176, 8), Field(head, 88, 80)),
            RecordCount = TextNumbers.Parse(Field(head, 236, 8)) is > 0 and < 1e9 and var records ? (long)records : -1,
            RecordSeconds = TextNumbers.Parse(Field(head, 244, 8)),
        };
    }

    public byte[] ToBytes()
    {
        var text = new StringBuilder();
        void Add(int width, string field) => text.Append(field.PadRight(width), 0, width);
        void AddEach(int width, Func<EdfSignal, string> field) => Signals.ToList().ForEach(signal => Add(width, field(signal)));

        // The two-digit year runs from 1985 to 2084. An X stands for what is not known, or not told.
        var known = StartedAt is { Year: >= 1985 and <= 2084 };
        var start = known ? StartedAt!.Value : new DateTime(1985, 1, 1, 0, 0, 0, DateTimeKind.Unspecified);
        var code = string.Concat(EdfLabels.Ascii(PatientCode ?? "").Replace(' ', '_').Take(LongestPatientCode));
        var date = known ? start.ToString("dd-MMM-yyyy", CultureInfo.InvariantCulture).ToUpperInvariant() : "X";
        Add(8, SampleBytes == 2 ? "0" : "\u00ffBIOSEMI");
        Add(80, $"{(code.Length > 0 ? code : "X")} X X X");
        Add(80, $"Startdate {date} X X EmgCluster");
        Add(16, start.ToString("dd.MM.yyHH.mm.ss", CultureInfo.InvariantCulture));
        Add(8, EdfNumbers.Format(Length));
        Add(44, Variant);
        Add(8, EdfNumbers.Format(RecordCount));
        Add(8, EdfNumbers.Format(RecordSeconds));
        Add(4, EdfNumbers.Format(Signals.Count));
        AddEach(16, signal => signal.Label);
        AddEach(80, signal => signal.Transducer);
        AddEach(8, signal => signal.Unit);
        AddEach(8, signal => EdfNumbers.Format(signal.Physical.Minimum));
        AddEach(8, signal => EdfNumbers.Format(signal.Physical.Maximum));
        AddEach(8, signal => EdfNumbers.Format(signal.Digital.Minimum));
        AddEach(8, signal => EdfNumbers.Format(signal.Digital.Maximum));
        AddEach(80, signal => signal.Prefilter);
        AddEach(8, signal => EdfNumbers.Format(signal.SamplesPerRecord));
        AddEach(32, _ => "");
        return Encoding.Latin1.GetBytes(text.ToString());
    }

    private static string Field(byte[] bytes, int start, int width) =>
        TextEncodings.Decode(bytes.AsSpan(start, width)).Split('\0')[0].Trim();

    private static EdfSignal? ReadSignal(byte[] table, int index, int sampleBytes)
    {
        string Text(int before, int width) => Field(table, (before * (table.Length / Block)) + (index * width), width);
        double Number(int before) => TextNumbers.Parse(Text(before, 8));

        return Number(216) is >= 0 and < 1e8 and var samples && double.IsInteger(samples)
            ? new EdfSignal(Text(0, 16), (int)samples, sampleBytes)
            {
                Transducer = Text(16, 80),
                Unit = Text(96, 8),
                Physical = (Number(104), Number(112)),
                Digital = (Number(120), Number(128)),
                Prefilter = Text(136, 80),
            }
            : null;
    }

    private static DateTime? ReadStart(string date, string time, string recording)
    {
        var digits = string.Concat((date + time).Where(char.IsAsciiDigit));
        if (digits.Length != 12 || recording.StartsWith("Startdate X", StringComparison.Ordinal))
        {
            return null;
        }

        var century = string.CompareOrdinal(digits[4..6], "85") >= 0 ? "19" : "20";
        var text = digits.Insert(4, century);
        return DateTime.TryParseExact(text, "ddMMyyyyHHmmss", CultureInfo.InvariantCulture, DateTimeStyles.None, out var start)
            ? start
            : null;
    }
}
