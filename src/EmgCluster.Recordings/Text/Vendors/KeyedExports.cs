namespace EmgCluster.Recordings.Text.Vendors;

/// <summary>Exports that the general rules read, but for a setting or two in their preamble.</summary>
internal static class KeyedExports
{
    /// <summary>Noraxon myoRESEARCH: a row of keys over a row of values, then a table with time, activity and marker columns.</summary>
    public static bool ApplyNoraxon(TextLayout layout)
    {
        var keys = layout.Preamble.FindIndex(line => line.Contains("begin_time", StringComparison.OrdinalIgnoreCase));
        if (keys < 0 || keys + 1 == layout.Preamble.Count)
        {
            return layout.Mentions("Noraxon") || layout.Mentions("myoResearch");
        }

        var values = layout.Split(layout.Preamble[keys + 1]);
        string Value(string key) =>
            values.At(Array.FindIndex(layout.Split(layout.Preamble[keys]), cell => cell.Equals(key, StringComparison.OrdinalIgnoreCase)));

        layout.StatedRows = Preamble.Positive(Value("count"));
        layout.Columns
            .FindAll(column => column.Name.ToUpperInvariant() is "ACTIVITY" or "MARKER" or "MARKERS")
            .ForEach(column => column.Role = ColumnRole.Ignored);

        // A file of one signal calls its column "value", and names the signal above.
        if (layout.Columns.Find(column => column.Name.Equals("value", StringComparison.OrdinalIgnoreCase)) is { } signal
            && Value("name").Length > 0)
        {
            signal.Name = Value("name");
            signal.Unit = Value("units");
        }

        return true;
    }

    /// <summary>OpenSim storage and motion files: settings down to <c>endheader</c>.</summary>
    public static bool ApplyOpenSim(TextLayout layout)
    {
        if (layout.Setting("endheader") is null)
        {
            return false;
        }

        layout.StatedRows = Preamble.Positive(layout.Setting("nRows") ?? layout.Setting("datarows"));
        return true;
    }

    /// <summary>BTS tracks (.emt): one unit for all of them.</summary>
    public static bool ApplyBts(TextLayout layout)
    {
        if (!layout.Mentions("BTS ASCII"))
        {
            return false;
        }

        layout.StatedRows = Preamble.Positive(layout.Setting("Frames"));
        layout.Columns
            .FindAll(column => column.Role == ColumnRole.Channel)
            .ForEach(column => column.Unit ??= layout.Setting("Measure unit"));
        return true;
    }

    /// <summary>BioSPPy's simple text: comments such as <c># Labels:= EMG</c>.</summary>
    public static bool ApplyBioSppy(TextLayout layout)
    {
        if (!layout.Mentions(":="))
        {
            return false;
        }

        string[] List(string key) => layout.Setting(key)?.Split(['\t', layout.Separator], StringSplitOptions.TrimEntries) ?? [];

        var labels = List("Labels");
        var units = List("Units");
        foreach (var column in layout.Columns)
        {
            column.Name = labels.At(column.Index);
            column.Unit = units.At(units.Length == 1 ? 0 : column.Index);
        }

        return true;
    }
}
