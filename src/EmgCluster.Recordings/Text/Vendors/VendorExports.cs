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
        _ when layout.Preamble.Count > 1 && RecogniseByPreamble(layout) is { } format => format,
        _ when DelsysExport.ApplyEmgWorks(layout) => "Delsys text",
        _ when ShimmerExport.Apply(layout) => "Shimmer text",
        _ when OpenBciExport.ApplyBrainFlow(layout) => "BrainFlow text",
        _ when MyoExport.Apply(layout) => "Myo text",
        _ => null,
    };

    private static string? RecogniseByPreamble(TextLayout layout) => layout switch
    {
        _ when DelsysExport.ApplyDiscover(layout) => "Delsys text",
        _ when OpenSignalsExport.Apply(layout) => "OpenSignals text",
        _ when OpenBciExport.ApplyGui(layout) => "OpenBCI text",
        _ when BiometricsExport.Apply(layout) => "Biometrics text",
        _ when BiopacExport.Apply(layout) => "BIOPAC text",
        _ when KeyedExports.ApplyBts(layout) => "BTS text",
        _ when KeyedExports.ApplyNoraxon(layout) => "Noraxon text",
        _ when KeyedExports.ApplyOpenSim(layout) => "OpenSim text",
        _ when KeyedExports.ApplyBioSppy(layout) => "BioSPPy text",
        _ => null,
    };
}
