using EmgCluster.Recordings.Channels;
using EmgCluster.Recordings.Text;

namespace EmgCluster.Recordings.Matlab;

/// <summary>
/// LabChart puts every block of every channel end to end in one vector, <c>data</c>. Its other variables are tables of channels by blocks:
/// where each starts and ends, counted from 1, its rate and its unit, and for 16-bit samples their scale.
/// </summary>
internal static class LabChartExport
{
    /// <summary>Null if the file is no such export.</summary>
    public static List<(StatedChannel Stated, ChannelGroup Group)>? Channels(MatFile contents, RecordingOptions options)
    {
        T? Find<T>(string name)
            where T : MatVariable => contents.Variables.OfType<T>().FirstOrDefault(variable => variable.Path == name);

        if (Find<MatArray>("data") is not { Width: 1 } data
            || Find<MatArray>("datastart") is not { Length: <= RecordingLimits.Channels } table
            || table.Rows * table.Columns > RecordingLimits.Channels)
        {
            return null;
        }

        double[]? Table(string name) =>
            Find<MatArray>(name) is { } found && (found.Rows, found.Columns) == (table.Rows, table.Columns) ? found.ReadAll() : null;

        if (Table("dataend") is not { } ends || Table("samplerate") is not { } rates)
        {
            return null;
        }

        var starts = table.ReadAll();
        var unitNumbers = Table("unittextmap");
        var offsets = Table("scaleoffset");
        var scales = Table("scaleunits");
        var channels = new List<(StatedChannel, ChannelGroup)>();
        bool IsSound(int i) => starts[i] is >= 1 && starts[i] <= ends[i] && starts[i] <= data.Length && RecordingLimits.IsRate(rates[i]);
        foreach (var i in Enumerable.Range(0, starts.Length).Where(IsSound))
        {
            var title = Find<MatText>("titles")?.Rows.At((int)(i % table.Rows)) ?? "";
            var name = table.Columns > 1 ? $"{title} (block {(i / table.Rows) + 1})" : title;
            var unit = Find<MatText>("unittext")?.Rows.At((int)(unitNumbers?[i] ?? 0) - 1);
            var first = (long)starts[i] - 1;
            var count = (long)Math.Min(ends[i], data.Length) - first;
            var group = new ChannelGroup(count, [], columns => data.Open(columns, first, offsets?[i] ?? 0, scales?[i] ?? 1));
            channels.Add((new StatedChannel(name, unit, options.Rate ?? rates[i], count), group));
        }

        return channels.Count > 0 ? channels : null;
    }
}
