using System.Buffers.Binary;
using System.Globalization;

namespace EmgCluster.Recordings.Edf;

/// <summary>
/// The triggers in a BDF's Status signal. Its low 16 bits are the trigger lines, and the rest is the amplifier's own state.
/// </summary>
internal static class BdfTriggers
{
    private const int SamplesAtOnce = 1 << 16;

    public static bool IsStatus(EdfSignal signal) =>
        signal.SampleBytes == 3 && signal.Label.Equals("Status", StringComparison.OrdinalIgnoreCase);

    /// <summary>Each change to a code other than zero, with the code as its text. The code that the file opens with is no change.</summary>
    /// <param name="pauses">As <see cref="EdfTimeline.Pauses"/>.</param>
    public static IEnumerable<Annotation> Read(
        SourceFile file,
        EdfHeader header,
        EdfSignal status,
        long recordCount,
        double rateHz,
        List<(long Record, double TotalSeconds)> pauses)
    {
        var bytes = new byte[Math.Min(status.SamplesPerRecord, SamplesAtOnce) * status.SampleBytes];
        int? previous = null;
        var pausesPassed = 0;
        for (long record = 0; record < recordCount; record++)
        {
            if (pausesPassed < pauses.Count && pauses[pausesPassed].Record == record)
            {
                pausesPassed++;
            }

            var pausedSeconds = pausesPassed > 0 ? pauses[pausesPassed - 1].TotalSeconds : 0;
            var start = header.Length + (record * header.RecordBytes) + status.Offset;
            for (var i = 0; i < status.SamplesPerRecord; i++)
            {
                if (i % SamplesAtOnce == 0)
                {
                    var count = Math.Min(SamplesAtOnce, status.SamplesPerRecord - i);
                    file.Read(start + ((long)i * status.SampleBytes), bytes.AsSpan(0, count * status.SampleBytes));
                }

                int code = BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(i % SamplesAtOnce * status.SampleBytes));
                if (code != 0 && code != (previous ?? code))
                {
                    var seconds = (((record * status.SamplesPerRecord) + i) / rateHz) + pausedSeconds;
                    yield return new Annotation(seconds, null, code.ToString(CultureInfo.InvariantCulture));
                }

                previous = code;
            }
        }
    }
}
