using EmgCluster.Analysis.Tests.Pipeline;
using EmgCluster.Recordings;

namespace EmgCluster.Analysis.Tests.Accuracy;

/// <summary>One EMG channel of a public recording, and the same as another device might have recorded it.</summary>
internal sealed record PublicRecording(float[] Samples, double RateHz)
{
    public static List<PublicRecording> Channels(string path)
    {
        using var recording = Recording.Open(SharedData.PathOf(path));
        return [.. recording.Channels.Index().Where(channel => channel.Item.IsEmg).Select(channel => new PublicRecording(recording.ReadChannel(channel.Index), channel.Item.Rate))];
    }

    public Outcome Analyze() => Outcome.Of(Samples, RateHz);

    /// <summary>Amounts are multiples of the channel's resting level.</summary>
    public PublicRecording Changed(string change)
    {
        var rest = change == "as recorded" ? 0 : Analyze().Readings.Where(reading => !reading.Masked).Select(reading => reading.Envelope).Order().ElementAt((int)(15 * Samples.Length / RateHz));
        var random = new Random(1);
        return change switch
        {
            "as recorded" => this,
            "times 1e-6" => Map((_, x) => x * 1e-6),
            "times 1e3" => Map((_, x) => x * 1e3),
            "offset" => Map((_, x) => x + (6000 * rest)),
            "coarse converter" => Map((_, x) => Math.Round(x / rest)),
            "hum" => Map((t, x) => x + (20 * rest * double.SinPi(2 * 50 * t))),
            "lost packets" => Map((t, x) => t % 3.7 > 3.66 ? double.NaN : x),
            "more noise" => Map((_, x) => x + (0.3 * rest * MadeSignal.Normal(random))),
            _ => throw new ArgumentOutOfRangeException(nameof(change)),
        };
    }

    private PublicRecording Map(Func<double, double, double> change) => this with { Samples = [.. Samples.Select((x, i) => (float)change(i / RateHz, x))] };
}
