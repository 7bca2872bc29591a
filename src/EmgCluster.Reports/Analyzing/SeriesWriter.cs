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
    private const int FlushLength = 1 << 15;
    private static readonly string[] Quantities = ["envelope", "level", "peakRate"];

    private readonly Stream _output;
    private readonly CsvTable _table = new();
    private readonly Column[] _columns;
    private long _written;

    public SeriesWriter(Stream output, IReadOnlyList<ChannelInfo> channels)
    {
        _output = output;
        _columns = [.. channels.Select(channel => new Column(this, channel))];
        _table.Row(["time_s", .. channels.SelectMany(channel => Quantities, (channel, quantity) => $"{channel.Name}.{quantity}")]);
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
            _table.Number(++_written / 100.0, "F2");
            foreach (var column in _columns)
            {
                if (column.Take(_written) is { Masked: false } reading)
                {
                    _table.Number(reading.Envelope).Number(reading.Level).Number(reading.PeakRate);
                }
                else
                {
                    _table.Text(null).Text(null).Text(null);
                }
            }

            if (_table.EndRow().Length >= FlushLength)
            {
                Flush();
            }
        }
    }

    private void Flush() => _output.Write(Encoding.UTF8.GetBytes(_table.Take()));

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

        // A reading ends less than one sample after its 10 ms, and a sample lasts at most 5 ms, so rounding down gives its row.
        private static long RowAt(long position, double rateHz) => (long)((position * 100.0 / rateHz) + 1e-6);
    }
}
