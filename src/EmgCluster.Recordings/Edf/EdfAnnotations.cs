using System.Globalization;
using System.Text;
using EmgCluster.Recordings.Text;

namespace EmgCluster.Recordings.Edf;

/// <summary>
/// EDF+ annotation lists: an onset, byte 21 and a duration if there is one, then texts that each end in byte 20, then a zero.
/// Each record's first list has an empty text, and its onset is the time of the record.
/// </summary>
internal sealed class EdfAnnotations
{
    private const int ClockBytes = 24;
    private const int LongestText = 500;

    private readonly Queue<byte[]> _pending;

    /// <summary>
    /// For a writer, which deals the annotations out over the records, since a list need not stand in the record that it speaks of.
    /// </summary>
    public EdfAnnotations(IEnumerable<Annotation> annotations, long recordCount)
    {
        _pending = new(annotations.Where(a => Math.Abs(a.StartSeconds) < 1e12).OrderBy(a => a.StartSeconds).Select(Encode));
        var longest = _pending.Select(list => list.Length).DefaultIfEmpty().Max();
        BytesPerRecord = ClockBytes + longest + (int)(_pending.Sum(list => (long)list.Length) / recordCount);
    }

    public int BytesPerRecord { get; }

    /// <summary>Adds a record's annotations to <paramref name="found"/>, and gives the time of the record, or NaN.</summary>
    public static double Read(ReadOnlySpan<byte> bytes, List<Annotation> found)
    {
        var clock = double.NaN;
        bytes = bytes.TrimEnd((byte)0);
        foreach (var range in bytes.Split((byte)0))
        {
            var parts = TextEncodings.Decode(bytes[range]).Split('\u0014');
            var times = parts[0].Split('\u0015');
            var onset = parts.Length > 1 ? TextNumbers.Parse(times[0]) : double.NaN;
            var duration = TextNumbers.Parse(times.At(1));
            clock = range.Start.Value == 0 ? onset : clock;
            foreach (var text in parts.AsSpan(1))
            {
                if (text.Length > 0 && !double.IsNaN(onset) && found.Count < RecordingLimits.Annotations)
                {
                    found.Add(new Annotation(onset, duration >= 0 ? duration : null, text));
                }
            }
        }

        return clock;
    }

    public void Fill(Span<byte> bytes, decimal recordSeconds)
    {
        bytes.Clear();
        var at = Encoding.ASCII.GetBytes(string.Create(CultureInfo.InvariantCulture, $"+{recordSeconds:0.#######}\u0014\u0014\0"), bytes);
        while (_pending.TryPeek(out var list) && at + list.Length <= bytes.Length)
        {
            _pending.Dequeue().CopyTo(bytes[at..]);
            at += list.Length;
        }
    }

    private static byte[] Encode(Annotation annotation)
    {
        var duration = annotation.DurationSeconds is >= 0 and < 1e12 and var seconds
            ? string.Create(CultureInfo.InvariantCulture, $"\u0015{seconds:0.#######}")
            : "";
        var text = string.Concat(annotation.Text.Take(LongestText).Select(c => c < ' ' && c is not ('\t' or '\r' or '\n') ? ' ' : c));
        var onset = annotation.StartSeconds.ToString("+0.#######;-0.#######;+0", CultureInfo.InvariantCulture);
        return Encoding.UTF8.GetBytes($"{onset}{duration}\u0014{text}\u0014\0");
    }
}
