using EmgCluster.Recordings.Channels;

namespace EmgCluster.Recordings.Text.Vendors;

/// <summary>
/// OpenSignals, of PLUX and BITalino. One comment is JSON, with an object for each device that lists its columns, and the sensor behind
/// each label. It is searched as text, since a spreadsheet that saves the file leaves it no longer JSON.
/// </summary>
internal static class OpenSignalsExport
{
    public static bool Apply(TextLayout layout)
    {
        // The first versions call the columns "ColumnLabels", and name each after its sensor.
        if (layout.Preamble.Select(layout.Prose).SelectMany(line => Lists(line, "ColumnLabels:")).FirstOrDefault() is { } plain)
        {
            layout.Columns.ForEach(column => column.Name = plain.At(column.Index));
            return true;
        }

        if (layout.Preamble.Select(layout.Prose).FirstOrDefault(IsHeader) is not { } header)
        {
            return false;
        }

        var names = Lists(header, "column:");
        var labels = Lists(header, "label:");
        var sensors = Lists(header, "sensor:");
        var positions = Values(header, "position:").Select(value => TextNumbers.Parse(value.Split(',', ';', '\t', '}')[0])).ToList();
        string SensorOf(int device, string name) =>
            sensors.ElementAtOrDefault(device)?.At(Array.IndexOf(labels.ElementAtOrDefault(device) ?? [], name)) ?? "";
        var described = names.Index()
            .OrderBy(device => positions.ElementAtOrDefault(device.Index))
            .SelectMany(device => device.Item, (device, name) => (Name: name, Sensor: SensorOf(device.Index, name)));
        foreach (var (column, (name, sensor)) in layout.Columns.Zip(described))
        {
            column.Name = name;
            column.Description = sensor;
            column.Kind = KindOf(sensor);
        }

        layout.Rate = Values(header, "sampling rate:").Select(value => Preamble.Rate(value.Split(',', ';', '\t', '}')[0])).FirstOrDefault()
            ?? layout.Rate;
        return true;
    }

    private static bool IsHeader(string line) =>
        line is ['#', ..] && line.Contains("column:", StringComparison.OrdinalIgnoreCase) && line.Contains('{', StringComparison.Ordinal);

    /// <summary>Null for an input whose sensor the user did not name, so that its samples must speak for it.</summary>
    private static ChannelKind? KindOf(string sensor) => sensor switch
    {
        _ when ChannelVocabulary.SaysEmg(sensor) => ChannelKind.Emg,
        _ when sensor.StartsWith("RAW", StringComparison.OrdinalIgnoreCase) => null,
        _ when sensor.StartsWith("CUSTOM", StringComparison.OrdinalIgnoreCase) => null,
        _ => ChannelKind.Other,
    };

    private static IEnumerable<string> Values(string header, string key)
    {
        for (var at = 0; (at = header.IndexOf(key, at, StringComparison.OrdinalIgnoreCase)) >= 0; at += key.Length)
        {
            yield return header.Substring(at + key.Length, Math.Min(header.Length - at - key.Length, 4096)).TrimStart();
        }
    }

    private static List<string[]> Lists(string header, string key) =>
        [
            .. Values(header, key)
                .Where(value => value is ['[', ..])
                .Select(value => value[1..].Split(']')[0].Split([',', ';', '\t'], StringSplitOptions.TrimEntries)),
        ];
}
