using static System.FormattableString;

namespace EmgCluster.Analysis.Calibration;

/// <summary>The reasons to record maximal efforts again.</summary>
internal static class CalibrationChecks
{
    public const int WantedEfforts = 3;

    /// <summary>Efforts that differ by more than this were not all maximal.</summary>
    private const double WidestSpreadPercent = 20;

    /// <summary>The 50 ms peaks of equal efforts differ by up to this by chance alone. More is a knock, or a real difference.</summary>
    private const double WidestChanceSpreadPercent = 30;

    /// <summary>Efforts whose sustained levels agree within this were equally strong, since those hardly vary by chance.</summary>
    private const double AlikeSustainedPercent = 12;

    /// <summary>A peak under this multiple of the resting level points to misplaced electrodes, or a muscle that does not relax.</summary>
    private const double LeastPeakOverRest = 5;

    public static IEnumerable<string> For(EffortRecording recording, IReadOnlyList<Contraction> efforts, double? spreadPercent)
    {
        var findings = recording.Channel.Findings;
        if (QualityRules.Judge(findings.OfType<QualityChange>(), recording.Channel.Samples.Length) is { IsBad: true, Advice: { } advice })
        {
            yield return advice;
        }

        if (efforts.Count == 0)
        {
            yield return "No effort stands out from rest. "
                + "Rest for a few seconds, then push as hard as possible for three seconds, three times, with rest between.";
            yield break;
        }

        if (efforts.Count < WantedEfforts)
        {
            var found = efforts.Count == 1 ? "is 1 full effort" : Invariant($"are {efforts.Count} full efforts");
            yield return Invariant($"There {found}. Record {WantedEfforts}, with rest between, to be sure of the maximum.");
        }

        if (spreadPercent > WidestChanceSpreadPercent || (spreadPercent > WidestSpreadPercent && !AreSustainedAlike(recording, efforts)))
        {
            yield return Invariant($"The efforts differ by {spreadPercent:0}%, so they may not be maximal. ")
                + Invariant($"Rest for a minute and try again, until they agree within {WidestSpreadPercent}%.");
        }

        var strongest = efforts.MaxBy(effort => effort.PeakAmplitude)!;
        if (recording.HasRest && strongest.PeakAmplitude < LeastPeakOverRest * strongest.RestAmplitude)
        {
            yield return "The efforts are barely above the resting level. "
                + "Check that the electrodes are on the belly of the muscle, and that it relaxes fully between efforts.";
        }

        var spoiled = findings
            .OfType<Artifact>()
            .Where(artifact => efforts.Any(effort => artifact.Start < effort.End && effort.Start < artifact.End))
            .ToList();
        if (spoiled.Exists(artifact => artifact.Kind == ArtifactKind.Clipping))
        {
            yield return "The signal clipped during an effort, so the MVC reads low. Lower the gain.";
        }

        if (spoiled.Exists(artifact => artifact.Kind != ArtifactKind.Clipping))
        {
            yield return "Part of an effort was lost or disturbed. Check the electrodes and the wireless link.";
        }
    }

    private static bool AreSustainedAlike(EffortRecording recording, IReadOnlyList<Contraction> efforts)
    {
        var levels = efforts.OrderByDescending(effort => effort.PeakAmplitude).Take(WantedEfforts).Select(recording.SustainedRms).ToList();
        return 100 * (1 - (levels.Min() / levels.Max())) <= AlikeSustainedPercent;
    }
}
