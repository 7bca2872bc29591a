using EmgCluster.Analysis;
using EmgCluster.Cli.Shell;
using EmgCluster.Reports.Fatigue;

namespace EmgCluster.Cli.Fatigue;

/// <summary>Prints a prediction for people to read.</summary>
internal static class FatiguePrinter
{
    public static void Write(TextWriter output, Prediction prediction)
    {
        foreach (var channel in prediction.Channels)
        {
            if (channel.Fatigue.Sets.Count == 0)
            {
                output.WriteLine(Terminal.Safe($"{channel.Name}: {channel.Fatigue.Reason}"));
            }

            foreach (var set in channel.Fatigue.Sets)
            {
                output.WriteLine(Terminal.Safe($"{channel.Name}, {FatigueWording.Describe(set)}"));
                WriteSet(output, set, channel.Unit);
                output.WriteLine(Terminal.Safe($"Model \"{prediction.Model}\": {Verdict(set)}"));
                output.WriteLine(set.OptimalRepetition is { } optimal ? $"Heuristic: repetition {optimal} is optimal.\n" : "");
            }
        }
    }

    private static string Verdict(SetReport set) =>
        set.TriggerRepetition is { } trigger ? $"fatigue by repetition {trigger}, if the set was like those that it was trained on."
        : set.Repetitions.Any(repetition => repetition.Probability is not null) ? "no fatigue."
        : "no verdict on a hold, or on under three repetitions.";

    private static void WriteSet(TextWriter output, SetReport set, string? unit) => new PlainTable<RepetitionReport>()
        .Number("#", "0", r => r.Number)
        .Number("Start (s)", "0.00", r => r.StartSeconds)
        .Number("End (s)", "0.00", r => r.EndSeconds)
        .Amplitude(unit is null ? "RMS" : $"RMS ({unit})", r => r.RmsAmplitude)
        .Number("Median (Hz)", "0.0", r => r.MedianFrequencyHz)
        .Number("Mean (Hz)", "0.0", r => r.MeanFrequencyHz)
        .Number("Dimitrov ratio", "0.00", r => r.DimitrovRatio)
        .Number("Probability", "0.00", r => r.Probability)
        .Write(output, set.Repetitions);
}
