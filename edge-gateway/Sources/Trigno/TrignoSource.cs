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
    private const int SampleBytes = TrignoSensors.Slots * sizeof(float);

    /// <summary>The base station sends a whole number of samples in each radio frame of this length.</summary>
    private const double FrameSeconds = 0.0135;
    private const double UsualRateHz = 2000;

    /// <summary>Well under the 3.7% between two neighbouring rates near 2 kHz, and far over any crystal's error.</summary>
    private const double RateTolerance = 0.01;

    /// <summary>No sensor gives this much, so a larger value shows that the bytes are out of step.</summary>
    private const float MostVolts = 10;

    private double? _measuredRate;
    private bool _doubtedRate;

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
        var channels = TrignoSensors.Find(control, choices);
        var layout = new SignalLayout(rate ?? _measuredRate ?? StatedRate(control), [.. channels.Select(channel => channel.Name)], ["V"]);
        var warnings = TrignoSensors.RateWarnings(control, channels, layout.Rate);
        stream.Begin(layout);

        using var data = DeviceWire.OpenTcp(host, dataPort, stop);
        control.Order("START");
        try
        {
            warnings.ForEach(stream.Notice);
            Read(data, channels, layout, stream);
        }
        finally
        {
            control.Stop();
        }
    }

    private static double StatedRate(TrignoControl control)
    {
        var stated = Math.Round(control.AskNumber("MAX SAMPLES EMG?") / control.AskNumber("FRAME INTERVAL?") ?? 0, 6);
        return stated is >= Limits.MinRateHz and <= Limits.MaxRateHz ? stated : UsualRateHz;
    }

    private static bool Agree(double oneHz, double otherHz) => Math.Abs((oneHz / otherHz) - 1) <= RateTolerance;

    private static void Decode(ReadOnlySpan<byte> bytes, List<TrignoChannel> channels, Span<float> sample)
    {
        for (var i = 0; i < sample.Length; i++)
        {
            // The data port has no header to find a sample's start by, so only a new connection puts the bytes in step again.
            sample[i] = BinaryPrimitives.ReadSingleLittleEndian(bytes[(channels[i].Slot * sizeof(float))..]);
            if (Math.Abs(sample[i]) > MostVolts)
            {
                throw new IOException("its data port sent values that cannot be volts");
            }
        }
    }

    private void Read(DeviceWire data, List<TrignoChannel> channels, SignalLayout layout, LiveStream stream)
    {
        var buffer = new byte[1 << 14];
        var bytes = new byte[SampleBytes];
        var held = 0;
        var sample = new float[channels.Count];
        var meter = new RateMeter(RateStretch, RateTolerance);
        var zeros = new ZeroWatch(channels, layout.Rate, stream.Notice);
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
                    Decode(bytes, channels, sample);
                    stream.Add(sample);
                    zeros.Add(sample);
                    samples++;
                }
            }

            if (meter.Add(samples, Clock.Now) is { } measured && !Agree(measured, layout.Rate))
            {
                layout = Correct(layout, measured, stream);
            }
        }
    }

    // What the utility states and what it sends can differ, by its version and its resampling setting.
    private SignalLayout Correct(SignalLayout layout, double measured, LiveStream stream)
    {
        var possible = Math.Round(Math.Round(measured * FrameSeconds) / FrameSeconds, 6);
        if (rate is null
            && Agree(measured, possible)
            && !Agree(possible, layout.Rate)
            && possible is >= Limits.MinRateHz and <= Limits.MaxRateHz)
        {
            stream.Notice(
                Invariant($"Samples come at {possible:0.##} Hz, not {layout.Rate:0.##} Hz. ")
                + Invariant($"A new stream starts at that rate; give --rate {possible} to have it from the start."));
            _measuredRate = possible;
            layout = layout with { Rate = possible };
            stream.Begin(layout);
        }
        else if (!_doubtedRate)
        {
            _doubtedRate = true;
            stream.Notice(
                Invariant($"Samples come at {measured:0} Hz, not {layout.Rate:0.##} Hz, so times and frequencies will be wrong. ")
                + (rate is null ? "Check the sensors' modes and the network, or give --rate." : "Correct --rate, or leave it out."));
        }

        return layout;
    }
}
