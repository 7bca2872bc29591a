using EmgCluster.Recordings.Channels;

namespace EmgCluster.Recordings.Text.Vendors;

/// <summary>Delsys EMGworks and Trigno Discover, in which each channel has its own rate and may have its own time column.</summary>
internal static class DelsysExport
{
    /// <summary>An <c>X[s]</c> column before each channel, and optionally a <c>Label:</c> line for each above the table.</summary>
    public static bool ApplyEmgWorks(TextLayout layout)
    {
        var labels = layout.Preamble
            .Select(layout.Prose)
            .Where(line =>
                line.StartsWith("Label:", StringComparison.OrdinalIgnoreCase)
                && line.Contains("frequency:", StringComparison.OrdinalIgnoreCase))
            .ToList();
        var channels = layout.Columns.FindAll(column => column.Role == ColumnRole.Channel);
        foreach (var (index, line) in labels.Index())
        {
            var name = Preamble.Between(line, "Label:", "Sampling frequency:")!;
            var column = labels.Count == channels.Count
                ? channels[index]
                : channels.Find(channel => channel.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
            if (column is not null)
            {
                column.Name = column.Name.Length > 0 ? column.Name : name;
                column.Rate = Preamble.Rate(Preamble.Between(line, "Sampling frequency:", "Number of"));
                column.StatedCount = Preamble.Positive(Preamble.Between(line, "Number of points:", "start:")?.Split(' ')[0]);
                column.Unit ??= Preamble.Between(line, " Unit:", "Domain");
            }
        }

        // The first line's rate is that channel's alone.
        layout.Rate = labels.Count > 0 ? null : layout.Rate;
        return labels.Count > 0
            || (layout.Columns.Count > 1 && layout.Columns[0] is { Role: ColumnRole.Time, Name: "X" or "x", Unit: "s" or "S" });
    }

    /// <summary>
    /// Above the names stand a row of sensors and a row of their modes. With time columns, a sensor stands over its first column.
    /// Without them the sensors are only listed, and each one's channels start again with the same first name.
    /// </summary>
    public static bool ApplyDiscover(TextLayout layout)
    {
        var modes = layout.Preamble.FindIndex(line => line.Contains("sensor mode", StringComparison.OrdinalIgnoreCase));
        if (modes < 1 || layout.NameRow is null)
        {
            return layout.Mentions("Trigno Discover");
        }

        var sensors = layout.Split(layout.Preamble[modes - 1]);
        var channels = layout.Columns.FindAll(column => column.Role == ColumnRole.Channel);
        var isAligned = sensors.Contains("") || sensors.Length == 1;
        var sensor = -1;
        var seen = new HashSet<string>();
        foreach (var column in channels)
        {
            TakeRateFromName(column);

            // Markers may follow the channels, in columns without a name or a rate.
            column.Role = column is { Name: "", Rate: null } ? ColumnRole.Ignored : column.Role;
            if (!isAligned && (sensor < 0 || !seen.Add(column.Name) || StartsSensor(column.Name)))
            {
                sensor++;
                seen = [column.Name];
            }

            column.Description = isAligned ? sensors.Take(column.Index + 1).LastOrDefault(name => name.Length > 0) : sensors.At(sensor);
        }

        // Channels take their sensor's name only if the count of sensors bears the guess out. A last sensor with no samples may be missed.
        var trusted = isAligned || sensor == sensors.Length - 1 || (sensor == sensors.Length - 2 && channels[^1].Sample.Count == 0);
        foreach (var column in channels.Where(column => trusted && column.Sample.Count > 0 && !string.IsNullOrEmpty(column.Description)))
        {
            column.Kind = ChannelVocabulary.SaysEmg(column.Name) ? null : ChannelKind.Other;
            column.Name = $"{column.Description}: {column.Name}";
        }

        return true;
    }

    // Version 1.4 writes "EMG 1 (1259Hz)". The true rate, 1259.26 Hz, is a whole number of samples in each of Trigno's frames.
    private static void TakeRateFromName(TextColumn column)
    {
        const double FrameSeconds = 0.0135;
        var open = column.Name.LastIndexOf('(');
        if (open > 0
            && column.Name.EndsWith("Hz)", StringComparison.OrdinalIgnoreCase)
            && Preamble.Rate(column.Name[(open + 1)..^3]) is { } rate)
        {
            var exact = Math.Round(Math.Round(rate * FrameSeconds) / FrameSeconds, 4);
            column.Name = column.Name[..open].TrimEnd();
            column.Rate = exact > 0 && Math.Abs(exact - rate) < 1 ? exact : rate;
        }
    }

    private static bool StartsSensor(string name) =>
        name.ToUpperInvariant() is "EMG 1" or "EMG A" or "ANALOG 1" or "ANALOG A" or "EKG 1" or "FSR 1";
}
