namespace EmgCluster.Recordings;

/// <summary>Writes a recording as plain CSV, from which every sample reads back bit for bit.</summary>
public static class CsvWriter
{
    private const int CellsAtOnce = 4096;

    /// <summary>
    /// Writes <c>time_s</c> and a column <c>NAME (UNIT)</c> for each channel. Each further rate gets a time column of its own, before its
    /// channels. A lost sample is <c>NaN</c>, and a channel that ends early has empty cells. It reads the recording once, and neither seeks
    /// nor closes the stream.
    /// </summary>
    public static Task WriteAsync(Recording recording, Stream output, CancellationToken cancellation = default) =>
        WriteAsync(recording, output, [], cancellation);

    /// <summary>The same, with a last column for each of the <paramref name="facts"/>, whose value stands in the first row only.</summary>
    public static async Task WriteAsync(
        Recording recording,
        Stream output,
        IReadOnlyList<KeyValuePair<string, string?>> facts,
        CancellationToken cancellation = default)
    {
        var cursors = RateCursor.Over(recording);
        try
        {
            var headings = cursors.SelectMany(
                (cursor, i) => cursor.Channels.Select(c => Heading(recording.Channels[c])).Prepend(i == 0 ? "time_s" : $"time{i + 1}_s"));
            var table = new CsvTable().Row(headings.Concat(facts.Select(fact => fact.Key)));
            var counts = cursors.ConvertAll(cursor => cursor.Channels.Max(c => recording.Channels[c].SampleCount));
            var step = Math.Max(1, CellsAtOnce / (recording.Channels.Count + 1));
            await table.FlushAsync(output, cancellation).ConfigureAwait(false);
            for (long start = 0, total = counts.DefaultIfEmpty().Max(); start < total; start += step)
            {
                AddRows(table, cursors, counts, start, (int)Math.Min(step, total - start), facts);
                await table.FlushAsync(output, cancellation).ConfigureAwait(false);
            }
        }
        finally
        {
            cursors.ForEach(cursor => cursor.Dispose());
        }
    }

    private static string Heading(ChannelInfo channel) =>
        string.IsNullOrEmpty(channel.Unit) ? channel.Name : $"{channel.Name} ({channel.Unit})";

    // As few decimals as keep the times exact. Where none do, nanoseconds let a reader find a rate such as 1925.93 Hz again.
    private static string TimeFormat(double rate) =>
        $"F{Enumerable.Range(1, 8).FirstOrDefault(decimals => double.IsInteger(Math.Pow(10, decimals) / rate), 9)}";

    private static void AddRows(
        CsvTable table,
        List<RateCursor> cursors,
        List<long> counts,
        long start,
        int rows,
        IReadOnlyList<KeyValuePair<string, string?>> facts)
    {
        var blocks = cursors.ConvertAll(cursor => cursor.Take(rows));
        var formats = cursors.ConvertAll(cursor => TimeFormat(cursor.Rate));
        for (var row = 0; row < rows; row++)
        {
            for (var group = 0; group < blocks.Count; group++)
            {
                if (start + row < counts[group])
                {
                    table.Number((start + row) / cursors[group].Rate, formats[group]);
                }
                else
                {
                    table.Text(null);
                }

                AddSamples(table, blocks[group], row);
            }

            for (var i = 0; i < facts.Count; i++)
            {
                table.Text(start + row == 0 ? facts[i].Value : null);
            }

            table.EndRow();
        }
    }

    private static void AddSamples(CsvTable table, SampleBlock block, int row)
    {
        for (var i = 0; i < block.ChannelCount; i++)
        {
            if (row < block[i].Length)
            {
                table.Number(block[i][row]);
            }
            else
            {
                table.Text(null);
            }
        }
    }
}
