using EmgCluster.Gateway;
using EmgCluster.Gateway.Brokers;
using EmgCluster.Gateway.Playing;
using EmgCluster.Protocol;
using EmgCluster.Recordings.Simulation;
using static System.FormattableString;

namespace EmgCluster.Cli.Bench.Ward;

internal sealed record WardPlan(int Beds, int Channels, double Rate, TimeSpan WarmUp, TimeSpan Measured)
{
    /// <summary>The step of a 16-bit converter over ±5.5 mV, as in a Delsys Trigno sensor.</summary>
    public const double UsualStepMicrovolts = 11_000.0 / 65_535;

    /// <summary>Zero gives unrounded floats, as filtered signals are.</summary>
    public double StepMicrovolts { get; init; } = UsualStepMicrovolts;

    /// <summary>Every bed is in a started session that runs a programme, and not in an automatic one.</summary>
    public bool WithProgramme { get; init; }
}

/// <summary>
/// Real gateways that play float32 samples of people who contract for two seconds in every four, out of step with each other.
/// </summary>
/// <remarks>
/// Their spools are temporary ones, in memory if they can be: at a site they are on the gateways' own disks, and not on the server's.
/// </remarks>
internal sealed class WardLoad : GatewayObserver, IAsyncDisposable
{
    private const string Prefix = "bed-";
    private const string SharedMemory = "/dev/shm";

    private readonly EdgeGateway[] _gateways;
    private readonly GatewayDevice[] _devices;
    private readonly Playback[] _playbacks;

    public WardLoad(WardPlan plan, IReadOnlyList<BrokerAddress> brokers)
    {
        var exercise = new SimulationOptions
        {
            RateHz = plan.Rate,
            Repetitions = 12,
            DurationSeconds = 60,
            StepMicrovolts = plan.StepMicrovolts,
        };

        // The simulator's noise lies on a fine grid of its own, which the chunk coding would find. A trace of hum takes it off that.
        exercise = exercise with { HumMicrovolts = plan.StepMicrovolts == 0 ? 0.1 : 0 };
        var muscles = Enumerable.Range(1, 8).Select(seed => EmgSimulator.Generate(exercise with { Seed = seed })).ToArray();
        var layout = new SignalLayout(
            plan.Rate,
            [.. Enumerable.Range(1, plan.Channels).Select(channel => Invariant($"Channel {channel}"))],
            [EmgSimulator.Unit]);
        _gateways =
        [
            .. brokers.Select(broker => new EdgeGateway(
                new GatewayOptions
                {
                    Brokers = [broker],
                    Observer = this,
                    TemporaryFolder = MemoryFolder(plan),
                })),
        ];
        _devices = [.. Enumerable.Range(0, plan.Beds).Select(bed => _gateways[bed % _gateways.Length].Open(DeviceOf(bed)))];
        _playbacks = new Playback[plan.Beds];

        var start = DateTimeOffset.UtcNow.AddSeconds(1);
        MeasuredFrom = start + plan.WarmUp;
        EndsAt = MeasuredFrom + plan.Measured;
        Results = new Delays(plan.Beds, MeasuredFrom, plan.Measured);
        Acks = new Delays(plan.Beds, MeasuredFrom, plan.Measured);
        var random = new Random(1);
        for (var bed = 0; bed < plan.Beds; bed++)
        {
            // The beds join over the first half of the warm-up, and all end together.
            var joinsAt = start + (plan.WarmUp / 2 * Math.Sqrt((double)bed / plan.Beds)) + TimeSpan.FromMilliseconds(random.Next(40));
            var place = random.Next(muscles[0].Length);
            var feed = new LoopedFeed(
                layout,
                [.. Enumerable.Range(0, plan.Channels).Select(channel => (muscles[channel % muscles.Length], place))],
                (long)((EndsAt - joinsAt).TotalSeconds * plan.Rate));
            _playbacks[bed] = _gateways[bed % _gateways.Length].Play(_devices[bed], feed, new PlaybackOptions { StartAt = joinsAt });
        }
    }

    public DateTimeOffset MeasuredFrom { get; }

    public DateTimeOffset EndsAt { get; }

    public Delays Results { get; }

    public Delays Acks { get; }

    /// <summary>For one channel of every bed.</summary>
    public long SamplesSent => _playbacks.Sum(playback => playback.Position);

    public static string DeviceOf(int bed) => Invariant($"{Prefix}{bed}");

    public override void Acknowledged(string device, Ack ack) => Reach(Acks, device, ack.Next);

    public void Analysed(string device, long next) => Reach(Results, device, next);

    /// <summary>
    /// Waits until all is acknowledged, or for so long. A frame that is still unanswered then counts as answered at that moment.
    /// </summary>
    public async Task Finish(TimeSpan patience, CancellationToken stop)
    {
        await Task.WhenAll(_playbacks.Select(playback => playback.Written)).WaitAsync(stop);
        await Task.WhenAll(_devices.Select(device => device.DrainAsync(stop)))
            .WaitAsync(patience, stop)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Task.Delay(TimeSpan.FromSeconds(1), stop);
        foreach (var (bed, playback) in _playbacks.Index())
        {
            Results.Reach(bed, playback, playback.Position);
            Acks.Reach(bed, playback, playback.Position);
        }
    }

    public async ValueTask DisposeAsync() => await Task.WhenAll(_gateways.Select(gateway => gateway.DisposeAsync().AsTask()));

    /// <summary>Linux's file system in memory, if it has room for every spool while the server is a minute behind.</summary>
    private static string? MemoryFolder(WardPlan plan) =>
        Directory.Exists(SharedMemory)
        && new DriveInfo(SharedMemory).AvailableFreeSpace > 60 * plan.Rate * plan.Channels * plan.Beds * sizeof(float)
            ? SharedMemory
            : null;

    private void Reach(Delays delays, string device, long next)
    {
        var bed = int.Parse(device.AsSpan(Prefix.Length), System.Globalization.CultureInfo.InvariantCulture);
        delays.Reach(bed, _playbacks[bed], next);
    }
}
