using System.Buffers;
using System.Globalization;
using System.Text;
using EmgCluster.Analysis;
using EmgCluster.Recordings;

namespace EmgCluster.Reports;

/// <summary>
/// Writes a CSV row for every 10 ms, with each channel's envelope, level and peak rate. A row goes out as soon as every
/// channel has reached it. Cells are empty where the signal was lost, and after a channel's end.
/// </summary>
internal sealed class SeriesWriter
{
    private const int FlushBytes = 1 << 16;
    private static readonly string[] Quantities = ["envelope", "level", "peakRate"];

    private readonly Stream _output;
    private readonly ArrayBufferWriter<byte> _bytes = new(2 * FlushBytes);
    private readonly Column[] _columns;
    private long _written;

    public SeriesWriter(Stream output, IReadOnlyList<ChannelInfo> channels)
    {
        _output = output;
        _columns = [.. channels.Select(channel => new Column(this, channel))];
        var headings = channels.SelectMany(channel => Quantities, (channel, quantity) => CsvText.Cell($"{channel.Name}.{quantity}"));
        Encoding.UTF8.GetBytes($"time_s,{string.Join(',', headings)}\n", _bytes);
    }

    /// <summary>For <see cref="RecordingAnalyzer.Analyze"/>.</summary>
    public IReadOnlyList<IPipelineSink> Observers => _columns;

    public void Finish()
    {
        WriteUpTo(_columns.Max(column => column.RowCount));
        Flush();
    }

    private void WriteReady()
    {
        var ready = long.MaxValue;
        foreach (var column in _columns)
        {
            ready = column.Reached < column.RowCount ? Math.Min(ready, column.Reached) : ready;
        }

        WriteUpTo(ready == long.MaxValue ? _written : ready);
    }

    private void WriteUpTo(long lastRow)
    {
        while (_written < lastRow)
        {
            Write(++_written / 100.0, "0.00");
            foreach (var column in _columns)
            {
                WriteCells(column.Take(_written));
            }

            _bytes.Write("\n"u8);
            if (_bytes.WrittenCount >= FlushBytes)
            {
                Flush();
            }
        }
    }

    private void WriteCells(Reading? reading)
    {
        if (reading is not { Masked: false } values)
        {
            _bytes.Write(",,,"u8);
            return;
        }

        foreach (var value in (ReadOnlySpan<float>)[values.Envelope, values.Level, values.PeakRate])
        {
            _bytes.Write(","u8);
            Write(value, "");
        }
    }

    private void Write<T>(T value, string format)
        where T : IUtf8SpanFormattable
    {
        value.TryFormat(_bytes.GetSpan(32), out var length, format, CultureInfo.InvariantCulture);
        _bytes.Advance(length);
    }

    private void Flush()
    {
        _output.Write(_bytes.WrittenSpan);
        _bytes.ResetWrittenCount();
    }

    /// <summary>One channel's readings, waiting for the other channels to catch up.</summary>
    private sealed class Column(SeriesWriter writer, ChannelInfo channel) : IPipelineSink
    {
        private readonly Queue<(long Row, Reading Reading)> _waiting = new();

        public long RowCount { get; } = RowAt(channel.SampleCount, channel.Rate);

        public long Reached { get; private set; }

        public Reading? Take(long row) => _waiting.TryPeek(out var next) && next.Row == row ? _waiting.Dequeue().Reading : null;

        public void OnReading(in Reading reading)
        {
            // What is left at the end of a stream is less than 10 ms, and makes no row.
            if (RowAt(reading.Position, channel.Rate) is var row && row > Reached)
            {
                Reached = row;
                _waiting.Enqueue((row, reading));
                writer.WriteReady();
            }
        }

        public void OnFinding(Finding finding)
        {
        }

        // A reading ends less than one sample after its 10 ms, and a sample is at most half of them.
        private static long RowAt(long position, double rateHz) => (long)((position * 100.0 / rateHz) + 1e-6);
    }
}
