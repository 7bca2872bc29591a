namespace EmgCluster.Gateway.Sources.Lsl;

/// <summary>
/// A connection to one outlet. It gives each stamp on the gateway's <see cref="Clock"/>, whichever machine made it.
/// Any way of losing the outlet shows as an <see cref="IOException"/>.
/// </summary>
internal sealed class LslInlet : IDisposable
{
    /// <summary>The longest that a call waits, so that a stop is noticed soon.</summary>
    public const double PollSeconds = 0.2;

    private const int PollsToConnect = 25;

    /// <summary>Over three centuries. A stamp beyond it is no time, and does not fit a <see cref="TimeSpan"/> with room to spare.</summary>
    private const double LargestStampSeconds = 1e10;

    /// <summary>
    /// How far the gateway's clock is ahead of LSL's. Both are the system's monotonic clock, so they differ by a constant,
    /// and the least of ten readings is the one that was held up least.
    /// </summary>
    private static readonly double GatewayLeadSeconds = Enumerable.Range(0, 10).Min(_ => -Liblsl.LocalClock() + Clock.Now.TotalSeconds);

    private readonly nint _inlet;
    private readonly CancellationToken _stop;

    /// <summary>Takes over an inlet of liblsl and connects it. Samples wait from then on.</summary>
    public LslInlet(nint inlet, CancellationToken stop)
    {
        _inlet = inlet;
        _stop = stop;
        try
        {
            Await((ref int error) =>
            {
                Liblsl.OpenStream(inlet, PollSeconds, ref error);
                return true;
            });
            var info = Await((ref int error) => Liblsl.GetFullInfo(inlet, PollSeconds, ref error));
            var xml = Liblsl.TakeString(Liblsl.GetXml(info));
            Liblsl.DestroyInfo(info);
            Info = LslStreamInfo.Parse(xml) ?? throw new IOException("its outlet's description cannot be read");

            // The first measurement of the two clocks takes over half a second. Later ones are made in the background.
            ToGatewayClock(0);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    private delegate T Call<T>(ref int error);

    public LslStreamInfo Info { get; }

    /// <summary>Fills in the next sample and gives its stamp, or null if none comes within <see cref="PollSeconds"/>.</summary>
    public TimeSpan? Pull(float[] sample)
    {
        _stop.ThrowIfCancellationRequested();
        var error = 0;
        var stamp = Liblsl.PullFloats(_inlet, sample, sample.Length, PollSeconds, ref error);
        Check(error);
        return stamp == 0 ? null : ToGatewayClock(stamp);
    }

    /// <summary>The next sample as text, if one is waiting.</summary>
    public (TimeSpan Stamp, string[] Values)? PullText()
    {
        var texts = new nint[Info.Channels.Count];
        var error = 0;
        var stamp = Liblsl.PullStrings(_inlet, texts, texts.Length, timeoutSeconds: 0, ref error);
        Check(error);
        var values = Array.ConvertAll(texts, Liblsl.TakeString);
        return stamp == 0 ? null : (ToGatewayClock(stamp), values);
    }

    public void Dispose() => Liblsl.DestroyInlet(_inlet);

    private static void Check(int error)
    {
        if (error != 0)
        {
            throw new IOException(error switch
            {
                Liblsl.LostError => "its outlet has gone",
                Liblsl.TimeoutError => "its outlet does not answer: a firewall must let both TCP and UDP through",
                _ => FormattableString.Invariant($"liblsl gave error {error}"),
            });
        }
    }

    private TimeSpan ToGatewayClock(double stamp)
    {
        var seconds = stamp + Await((ref int error) => Liblsl.TimeCorrection(_inlet, PollSeconds, ref error)) + GatewayLeadSeconds;
        return Math.Abs(seconds) < LargestStampSeconds
            ? TimeSpan.FromSeconds(seconds)
            : throw new IOException("its stamps are not times in seconds");
    }

    private T Await<T>(Call<T> call)
    {
        for (var polls = 1; ; polls++)
        {
            _stop.ThrowIfCancellationRequested();
            var error = 0;
            var result = call(ref error);
            if (error != Liblsl.TimeoutError || polls == PollsToConnect)
            {
                Check(error);
                return result;
            }
        }
    }
}
