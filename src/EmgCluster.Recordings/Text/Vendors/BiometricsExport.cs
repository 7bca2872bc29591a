namespace EmgCluster.Recordings.Text.Vendors;

/// <summary>
/// Biometrics DataLOG: a line for each column, as in <c>Channel 4: 'Biceps', 22124 values, engineering units: mV, no filters.</c> It states
/// the rate only where a slower channel was stretched to it.
/// </summary>
internal static class BiometricsExport
{
    private const StringSplitOptions TrimmedAndFilled = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;

    public static bool Apply(TextLayout layout)
    {
        var lines = layout.Preamble
            .Select(layout.Prose)
            .Where(line => line.Contains(": '", StringComparison.Ordinal) && line.Contains(" values", StringComparison.OrdinalIgnoreCase))
            .ToList();
        var analog = lines.FindAll(line => line.StartsWith("Channel", StringComparison.OrdinalIgnoreCase));
        if (analog.Count == 0)
        {
            return false;
        }

        layout.Rate ??= analog
            .Select(line =>
                Preamble.Rate(Preamble.Between(Preamble.Between(line, "extrapolated from", "samples per second") ?? "", " to ", "\n")))
            .FirstOrDefault(rate => rate is not null);

        // Any further column holds the digital inputs.
        layout.NameRow = null;
        foreach (var column in layout.Columns)
        {
            var line = analog.ElementAtOrDefault(column.Index);
            var nameEnd = line?.LastIndexOf('\'') ?? 0;
            var facts = line?[(nameEnd + 1)..].Split([',', ';', '\t'], TrimmedAndFilled) ?? [];
            column.Name = line is null ? "" : Preamble.Between(line[..nameEnd], ": '", "\n") ?? "";
            column.StatedCount = Preamble.Positive(facts.At(0).Split(' ')[0]);
            column.Unit = facts.Select(fact => Preamble.Between(fact, "units:", "\n")).FirstOrDefault(unit => unit is not null);
            column.Role = ColumnRole.Channel;
            column.Kind = line is null ? ChannelKind.Other : null;
        }

        return true;
    }
}
