using System.Buffers.Binary;
using EmgCluster.Gateway.Sources.Live;
using EmgCluster.Protocol;
using static System.FormattableString;

namespace EmgCluster.Gateway.Sources.Trigno;

/// <summary>A Delsys Trigno base station, through the Trigno Control Utility's TCP ports.</summary>
/// <param name="choices">The sensors to publish. With none, those that are paired.</param>
/// <param name="rate">Overrides what the utility states and what is measured.</param>
internal sealed class TrignoSource(string host, int commandPort, int dataPort, IReadOnlyList<ChannelChoice> choices, double? rate)
    : LiveSource($"the Trigno Control Utility at {host}:{commandPort}")
{
    public const int Sensors = 16;

    private const int SampleBytes = Sensors * sizeof(float);
    private const double FrameSeconds = 0.0135;
    private const float MostVolts = 10;

    private static readonly double[] KnownRates = [2000, 26 / FrameSeconds, 15 / FrameSeconds];

    private double? _measuredRate;

    /// <summary>How long each measurement of the rate lasts.</summary>
    public TimeSpan RateStretch { get; init; } = TimeSpan.FromSeconds(5);

    protected override void Capture(LiveStream stream, CancellationToken stop)
    {
        using var commands = DeviceWire.OpenTcp(host, commandPort, stop);
        var control = new TrignoControl(commands);
        control.SkipBanner();

        // A gateway that was killed leaves it running, and it then refuses to be set up.
        control.Ask("STOP");
        control.Order("ENDIAN LITTLE");
        var sensors = choices.Count > 0 ? choices : Paired(control);
        var layout = new SignalLayout(rate ?? _measuredRate ?? StatedRate(control), [.. sensors.Select(sensor => sensor.Name ?? $"Sensor {sensor.Number}")], ["V"]);
        stream.Begin(layout);

        using var data = DeviceWire.OpenTcp(host, dataPort, stop);
        control.Order("START");
        try
        {
            Read(data, sensors, layout, stream);
        }
        finally
        {
            control.Stop();
        }
    }

    private static List<ChannelChoice> Paired(TrignoControl control)
    {
        var paired = Enumerable.Range(1, Sensors).Where(number => control.Ask($"SENSOR {number} PAIRED?") == "YES").Select(number => new ChannelChoice(number)).ToList();
        return paired.Count > 0 ? paired : throw new IOException("no sensor is paired: pair one, or choose with --channel");
    }

    private static double StatedRate(TrignoControl control)
    {
        var stated = Math.Round(control.AskNumber("MAX SAMPLES EMG?") / control.AskNumber("FRAME INTERVAL?") ?? 0, 6);
        return stated is >= Limits.MinRateHz and <= Limits.MaxRateHz ? stated : KnownRates[0];
    }

    private static void Decode(ReadOnlySpan<byte> bytes, IReadOnlyList<ChannelChoice> sensors, Span<float> sample)
    {
        for (var i = 0; i < sample.Length; i++)
        {
            // With no header to find the place by again, only a new connection mends a stream that has slipped.
            sample[i] = BinaryPrimitives.ReadSingleLittleEndian(bytes[((sensors[i].Number - 1) * sizeof(float))..]);
            if (Math.Abs(sample[i]) > MostVolts)
            {
                throw new IOException("its data port sent values that cannot be volts");
            }
        }
    }

    private void Read(DeviceWire data, IReadOnlyList<ChannelChoice> sensors, SignalLayout layout, LiveStream stream)
    {
        var (buffer, bytes, held) = (new byte[1 << 14], new byte[SampleBytes], 0);
        var sample = new float[sensors.Count];
        var meter = new RateMeter(RateStretch, tolerance: 0.01);
        while (true)
        {
            var samples = 0;
            for (var rest = buffer.AsSpan(0, data.Read(buffer)); !rest.IsEmpty;)
            {
                var run = Math.Min(rest.Length, SampleBytes - held);
                rest[..run].CopyTo(bytes.AsSpan(held));
                rest = rest[run..];
                held = (held + run) % SampleBytes;
                if (held == 0)
                {
                    Decode(bytes, sensors, sample);
                    stream.Add(sample);
                    samples++;
                }
            }

            if (rate is null && meter.Add(samples, Clock.Now) is { } measured)
            {
                layout = Correct(layout, measured, stream);
            }
        }
    }

    // What the utility states and what it sends can differ, by its version and its resampling setting.
    private SignalLayout Correct(SignalLayout layout, double measured, LiveStream stream)
    {
        var known = Math.Round(KnownRates.MinBy(each => Math.Abs(each - measured)), 6);
        if (Math.Abs((measured / known) - 1) > 0.01 || Math.Abs((known / layout.Rate) - 1) < 0.01)
        {
            return layout;
        }

        stream.Notice(Invariant($"Samples come at {known:0.##} Hz, not {layout.Rate:0.##} Hz. A new stream starts at that rate; give --rate {known} to have it from the start."));
        _measuredRate = known;
        layout = layout with { Rate = known };
        stream.Begin(layout);
        return layout;
    }
}
