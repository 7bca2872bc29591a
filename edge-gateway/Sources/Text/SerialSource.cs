using System.Text;
using EmgCluster.Gateway.Sources.Live;
using EmgCluster.Protocol;
using static System.FormattableString;

namespace EmgCluster.Gateway.Sources.Text;

/// <summary>A microcontroller that prints a line of numbers for each sample, such as an Arduino with a MyoWare or BioAmp sensor.</summary>
/// <param name="rate">Null measures it over the first seconds, whose samples are held until then.</param>
internal sealed class SerialSource(string port, int baud, double? rate, string? unit, IReadOnlyList<ChannelChoice> choices)
    : LiveSource($"the serial port {port}")
{
    private const double RateTolerance = 0.03;
    private const int MostHeldSamples = 200_000;

    private double? _rate = rate;
    private bool _doubtedRate;

    /// <summary>How long each measurement of the rate lasts.</summary>
    public TimeSpan RateStretch { get; init; } = TimeSpan.FromSeconds(2);

    protected override void Capture(LiveStream stream, CancellationToken stop)
    {
        using var wire = DeviceWire.OpenSerial(port, baud, stop);
        var held = new List<float[]>();
        var decoder = new LineDecoder(choices, stream.Notice, held.Add) { SkipsLine = wire.Discard() };
        stream.Notice(Invariant($"Listening to {port} at {baud} baud{(_rate is null ? ", and measuring the sample rate" : "")}."));

        var utf8 = Encoding.UTF8.GetDecoder();
        var bytes = new byte[4096];
        var text = new char[Encoding.UTF8.GetMaxCharCount(bytes.Length)];
        var meter = new RateMeter(RateStretch, RateTolerance);
        while (true)
        {
            var before = held.Count;
            decoder.Add(text.AsSpan(0, utf8.GetChars(bytes, 0, wire.Read(bytes), text, 0)));
            if (held.Count > before && meter.Add(held.Count - before, Clock.Now) is { } measured)
            {
                Weigh(measured, stream);
            }

            if (_rate is { } known && held.Count > 0)
            {
                stream.Begin(new SignalLayout(known, decoder.Channels!, [unit]));
                held.ForEach(sample => stream.Add(sample));
                held.Clear();
            }
            else if (held.Count > MostHeldSamples)
            {
                throw GatewayException.BadInput($"Lines come from {port} too unevenly to tell their rate. Pass --rate.");
            }
        }
    }

    private void Weigh(double measured, LiveStream stream)
    {
        if (_rate is null)
        {
            _rate = Math.Round(measured) is >= Limits.MinRateHz and <= Limits.MaxRateHz
                ? Math.Round(measured)
                : throw GatewayException.BadInput(
                    Invariant($"{port} sends {measured:0} lines a second, and EMG needs {Limits.MinRateHz} to {Limits.MaxRateHz}. ")
                    + "Change the sketch's delay, or raise its baud rate and --baud.");
        }
        else if (!_doubtedRate && Math.Abs((measured / _rate.Value) - 1) > 2 * RateTolerance)
        {
            _doubtedRate = true;
            stream.Notice(
                Invariant($"Lines come at {measured:0} a second, not {_rate:0.##}, so times and frequencies will be wrong. ")
                + "Correct --rate, or raise the baud rate.");
        }
    }
}
