using System.Text;

namespace EmgCluster.Recordings.Tests.Edf;

/// <summary>Lays out an EDF or BDF file as another program would, sharing no code with our writer.</summary>
internal sealed class EdfFile(int records, params EdfFile.Signal[] signals)
{
    public int SampleBytes { get; init; } = 2;

    public string Variant { get; init; } = "";

    public string RecordSeconds { get; init; } = "1";

    public int? StatedRecords { get; init; }

    /// <summary>The annotation lists of each record, with | for byte 20 and ~ for byte 21.</summary>
    public Func<int, string>? Lists { get; init; }

    /// <summary>The stored value of any signal's sample.</summary>
    public static int Stored(int sample) => (sample * 37 % 201) - 100;

    public byte[] ToBytes()
    {
        Signal[] all = Lists is null ? signals : [new("EDF Annotations", 40), .. signals];
        string Each(int width, Func<Signal, object> field) => string.Concat(all.Select(signal => $"{field(signal)}".PadRight(width)));

        var header = $"{(SampleBytes == 2 ? "0" : "\u00ffBIOSEMI"),-168}24.12.2513.05.09{256 * (all.Length + 1),-8}{Variant,-44}{FormattableString.Invariant($"{StatedRecords ?? records}"),-8}{RecordSeconds,-8}{all.Length,-4}"
            + Each(16, s => s.Label) + Each(80, _ => "") + Each(8, _ => "µV")
            + Each(8, s => s.Range[0]) + Each(8, s => s.Range[1]) + Each(8, s => s.Range[2]) + Each(8, s => s.Range[3]) + Each(80, _ => "") + Each(8, s => s.Samples) + Each(32, _ => "");
        return [.. Encoding.Latin1.GetBytes(header), .. Enumerable.Range(0, records).SelectMany(Record)];
    }

    private IEnumerable<byte> Record(int record)
    {
        var lists = Lists is null ? [] : Encoding.UTF8.GetBytes(Lists(record).Replace('|', '\u0014').Replace('~', '\u0015')).Concat(new byte[120]).Take(40 * SampleBytes);
        return lists.Concat(signals.SelectMany(signal => Enumerable.Range(record * signal.Samples, signal.Samples)).SelectMany(i => BitConverter.GetBytes(Stored(i)).Take(SampleBytes)));
    }

    /// <param name="Ranges">The physical minimum and maximum, then the digital ones. By default a sample is half of its stored value, plus 10.</param>
    internal sealed record Signal(string Label, int Samples, string Ranges = "-490 510 -1000 1000")
    {
        public string[] Range => Ranges.Split(' ');
    }
}
