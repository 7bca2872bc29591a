using System.IO.Hashing;
using System.Text;
using EmgCluster.Gateway.Playing;
using EmgCluster.Recordings.Simulation;

namespace EmgCluster.Gateway.Sources;

/// <summary>A made-up person who does sets of repetitions, and tires within each.</summary>
internal sealed class SimulatedSource(SampleFeed feed, double speed = 1) : Source
{
    private static readonly string[] Muscles =
    [
        "Vastus lateralis",
        "Vastus medialis",
        "Rectus femoris",
        "Biceps femoris",
        "Tibialis anterior",
        "Gastrocnemius",
    ];

    public override bool IsEndless => feed is SimulatedFeed { IsEndless: true };

    /// <summary>The seed that a device gets when none is given, so that beds differ and each is the same on every run.</summary>
    public static int SeedOf(string device) => (int)(XxHash32.HashToUInt32(Encoding.UTF8.GetBytes(device)) % 1_000_000);

    /// <summary>Left and right of each muscle in turn, all keeping the same time.</summary>
    /// <param name="seconds">Null goes on for ever.</param>
    public static (string Name, SimulationOptions Options)[] Person(int seed, int channels, double rate, double? seconds)
    {
        var trait = (uint)seed;
        var exercise = new SimulationOptions
        {
            RateHz = rate,
            Sets = null,
            DurationSeconds = seconds,
            Repetitions = 8 + (int)(trait % 5),
            LeadInSeconds = 2 + (0.25 * (trait % 7)),
            HoldSeconds = 1.5 + (0.5 * (trait % 3)),
            RestSeconds = 1.5 + (0.25 * (trait % 4)),
            SetRestSeconds = 20,
            MedianFrequencyFall = 0.08 * (trait % 4),
        };
        SimulationOptions OptionsOf(int channel) =>
            exercise with { Seed = unchecked((seed * 257) + channel), MvcMicrovolts = channel % 2 == 0 ? 500 : 400 };
        return [.. Enumerable.Range(0, channels).Select(channel => (NameOf(channel), OptionsOf(channel)))];
    }

    public override async Task RunAsync(EdgeGateway gateway, GatewayDevice device, CancellationToken stop)
    {
        var playback = gateway.Play(device, feed, new PlaybackOptions { Speed = speed });
        device.Notice(
            FormattableString.Invariant(
                $"Simulating {feed.Layout.Channels.Count} channels at {feed.Layout.Rate:0.##} Hz as stream {playback.Stream}."));
        await using var stopping = stop.Register(playback.Stop);
        await playback.Written;
    }

    private static string NameOf(int channel) =>
        channel / 2 < Muscles.Length ? $"{Muscles[channel / 2]} {(channel % 2 == 0 ? "left" : "right")}" : $"Channel {channel + 1}";
}
