namespace EmgCluster.Analysis;

/// <summary>Carries an amplitude from one unit to another.</summary>
internal static class AmplitudeUnits
{
    /// <summary>How many microvolts make one of a unit; null if it is no voltage.</summary>
    public static double? Microvolts(string? unit) => unit?.Trim().ToUpperInvariant() switch
    {
        "V" or "VOLT" or "VOLTS" => 1e6,
        "MV" or "MILLIVOLT" or "MILLIVOLTS" => 1e3,

        // Both micro signs have the Greek capital mu as their upper case, except where the invariant culture leaves the Latin one alone.
        "UV" or "\u00B5V" or "\u039CV" or "MICROVOLT" or "MICROVOLTS" => 1,
        _ => null,
    };

    /// <summary>What to multiply by. Where either unit is not stated, they are taken to be the same.</summary>
    /// <exception cref="AnalysisException">Neither can be turned into the other.</exception>
    public static double Factor(string? from, string? to) =>
        from is null || to is null || from == to
            ? 1
            : Microvolts(from) / Microvolts(to)
                ?? throw new AnalysisException(
                    $"The calibration is in {from} and the channel in {to}, and neither converts to the other. "
                    + "Record and export both alike.");
}
