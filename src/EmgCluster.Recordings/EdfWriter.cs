using EmgCluster.Recordings.Edf;

namespace EmgCluster.Recordings;

/// <summary>Writes a recording as continuous EDF+, or as BDF+, its 24-bit twin.</summary>
public static class EdfWriter
{
    /// <summary>Several records share a write, since each write to a response wakes other threads.</summary>
    private const int BytesAtOnce = 256 << 10;

    /// <summary>
    /// Reads the recording twice, first for each channel's range, and neither seeks nor closes the stream. Samples are rounded to 16 bits
    /// of that range. Names, units, rates, sample counts, lost samples and annotations read back as they were. Other programs read a lost
    /// sample as the channel's mean, under the annotation <c>BAD lost samples</c>.
    /// </summary>
    /// <exception cref="RecordingException">It has no channel, or rates that no length of record suits.</exception>
    public static Task WriteAsync(Recording recording, Stream output, CancellationToken cancellation = default) =>
        WriteAsync(recording, output, new EdfOptions(), cancellation);

    /// <summary>As <see cref="WriteAsync(Recording, Stream, CancellationToken)"/>, with a patient's code and labels.</summary>
    public static Task WriteAsync(Recording recording, Stream output, EdfOptions options, CancellationToken cancellation = default) =>
        WriteAsync(recording, output, 2, options, cancellation);

    /// <summary>As <see cref="WriteAsync(Recording, Stream, CancellationToken)"/>, with 24 bits to a sample.</summary>
    public static Task WriteBdfAsync(Recording recording, Stream output, CancellationToken cancellation = default) =>
        WriteBdfAsync(recording, output, new EdfOptions(), cancellation);

    /// <summary>As <see cref="WriteAsync(Recording, Stream, EdfOptions, CancellationToken)"/>, with 24 bits to a sample.</summary>
    public static Task WriteBdfAsync(Recording recording, Stream output, EdfOptions options, CancellationToken cancellation = default) =>
        WriteAsync(recording, output, 3, options, cancellation);

    private static async Task WriteAsync(
        Recording recording,
        Stream output,
        int sampleBytes,
        EdfOptions options,
        CancellationToken cancellation)
    {
        var plan = new EdfPlan(recording, sampleBytes, options, cancellation);
        await output.WriteAsync(plan.Header.ToBytes(), cancellation).ConfigureAwait(false);
        var cursors = RateCursor.Over(recording);
        try
        {
            var recordBytes = (int)plan.Header.RecordBytes;
            var records = new byte[recordBytes * Math.Max(1, BytesAtOnce / recordBytes)];
            for (long number = 0; number < plan.Header.RecordCount;)
            {
                var filled = 0;
                for (; filled < records.Length && number < plan.Header.RecordCount; filled += recordBytes, number++)
                {
                    var record = records.AsSpan(filled, recordBytes);
                    foreach (var cursor in cursors)
                    {
                        Fill(record, plan, cursor);
                    }

                    plan.Annotations.Fill(record[(int)plan.Header.Signals[^1].Offset..], number * (decimal)plan.Header.RecordSeconds);
                }

                await output.WriteAsync(records.AsMemory(0, filled), cancellation).ConfigureAwait(false);
            }
        }
        finally
        {
            cursors.ForEach(cursor => cursor.Dispose());
        }
    }

    private static void Fill(Span<byte> record, EdfPlan plan, RateCursor cursor)
    {
        var block = cursor.Take(plan.SignalOf(cursor.Channels[0]).SamplesPerRecord);
        for (var i = 0; i < cursor.Channels.Length; i++)
        {
            var signal = plan.SignalOf(cursor.Channels[i]);
            signal.Encode(block[i], record.Slice((int)signal.Offset, signal.SamplesPerRecord * signal.SampleBytes));
        }
    }
}
