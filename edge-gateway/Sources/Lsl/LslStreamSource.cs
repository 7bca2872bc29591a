using System.Collections.Concurrent;
using EmgCluster.Gateway.Sources.Live;
using static System.FormattableString;

namespace EmgCluster.Gateway.Sources.Lsl;

/// <summary>One EMG stream of Lab Streaming Layer, with the markers that are to be put on it.</summary>
/// <param name="wanted">A name or a source id. Null is the one stream of type EMG.</param>
internal sealed class LslStreamSource(
    LslNetwork network, string? wanted, Func<LslStreamInfo, LslLayout> layOut, ConcurrentQueue<LslMarker> markers)
    : LiveSource(wanted is null ? "an LSL stream" : $"the LSL stream {wanted}")
{
    private const int SilentSeconds = 5;

    /// <summary>Times and frequencies are wrong enough to mention when the rate is off by this fraction.</summary>
    private const double RateTolerance = 0.02;

    /// <summary>
    /// liblsl asks known peers half a second after it asks the network.
    /// Choosing sooner could take one of several streams for the only one.
    /// </summary>
    private static readonly TimeSpan AnswerTime = TimeSpan.FromSeconds(1.5);

    /// <summary>Above the jitter of stamps that are made as Bluetooth packets arrive.</summary>
    private static readonly TimeSpan ShortestLoss = TimeSpan.FromSeconds(0.1);

    /// <summary>A stamp this far from where it is expected is not from the same clock.</summary>
    private static readonly TimeSpan ClockJump = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan RateStretch = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan SurveyInterval = TimeSpan.FromSeconds(1);

    private readonly LslStreamChoice _choice = new(wanted);
    private MarkerPlacer? _placer;
    private bool _doubtedRate;

    protected override void Capture(LiveStream stream, CancellationToken stop)
    {
        if (_placer is null)
        {
            _placer = new MarkerPlacer(markers, stream);
            stop.WaitHandle.WaitOne(AnswerTime);
            stop.ThrowIfCancellationRequested();
        }

        using var inlet = network.Open(_choice.Choose(network.List()), stop);
        var layout = layOut(inlet.Info);
        stream.Begin(layout.Signal);
        Read(inlet, layout, stream, _placer);
    }

    private static TimeSpan Next(LslInlet inlet, float[] sample)
    {
        for (var polls = 0; polls < SilentSeconds / LslInlet.PollSeconds; polls++)
        {
            if (inlet.Pull(sample) is { } stamp)
            {
                return stamp;
            }
        }

        throw new IOException($"nothing came for {SilentSeconds} s");
    }

    /// <summary>What to add to the stamps of an outlet that makes them by a clock of its own.</summary>
    private static TimeSpan ShiftOf(TimeSpan firstStamp, LiveStream stream)
    {
        var shift = Clock.Now - firstStamp;
        if (shift.Duration() < ClockJump)
        {
            return TimeSpan.Zero;
        }

        stream.Notice(
            "The stream's stamps are not from LSL's clock, so its samples are timed as they arrive. "
            + "Markers fit only if they use the same clock.");
        return shift;
    }

    private void Read(LslInlet inlet, LslLayout layout, LiveStream stream, MarkerPlacer placer)
    {
        var rate = layout.Signal.Rate;
        var all = new float[inlet.Info.Channels.Count];
        var chosen = new float[layout.Columns.Length];
        var stamp = Next(inlet, all);
        var shift = ShiftOf(stamp, stream);
        var meter = new RateMeter(RateStretch, RateTolerance / 2);
        var losses = new LossWatch(rate, ShortestLoss, lossUnit: 1, (lost, sample, time) =>
        {
            stream.Lose(lost);
            stream.Add(sample, takenAt: time + shift < Clock.Now ? time + shift : Clock.Now);
            placer.Added(time, rate);
        });
        try
        {
            for (var surveyed = stamp; ;)
            {
                for (var i = 0; i < chosen.Length; i++)
                {
                    chosen[i] = all[layout.Columns[i]];
                }

                losses.Add(0, chosen, stamp);
                CheckRate(meter.Add(1, stamp), rate, stream);
                if (stamp - surveyed > SurveyInterval)
                {
                    surveyed = stamp;
                    _choice.NoteOthers(network.List());
                }

                var next = Next(inlet, all);
                if ((next - stamp).Duration() >= ClockJump)
                {
                    throw new IOException("its clock jumped");
                }

                stamp = next;
            }
        }
        finally
        {
            losses.Settle();
            placer.Finish();
        }
    }

    private void CheckRate(double? measuredHz, double statedHz, LiveStream stream)
    {
        if (!_doubtedRate && measuredHz is { } measured && Math.Abs((measured / statedHz) - 1) > RateTolerance)
        {
            _doubtedRate = true;
            stream.Notice(
                Invariant($"Samples come at {measured:0} Hz, not the {statedHz:0.##} Hz that the outlet states, ")
                + "so times and frequencies will be wrong. Correct the outlet, or give --rate.");
        }
    }
}
