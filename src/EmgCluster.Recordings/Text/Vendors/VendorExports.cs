namespace EmgCluster.Recordings.Text.Vendors;

/// <summary>
/// The recognisers of vendors' exports. Each looks at a table that the general rules have already read, and if it has
/// that vendor's structure, adds what only the vendor's preamble or conventions can tell: names, units, rates and kinds.
/// </summary>
internal static class VendorExports
{
    /// <summary>The name of the format, if a recogniser knew it.</summary>
    public static string? Recognise(TextLayout layout) => layout switch
    {
        _ when ViconExport.Apply(layout) => "Vicon text",
        _ => null,
    };
}
