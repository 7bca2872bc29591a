using System.Collections.Concurrent;

namespace EmgCluster.Gateway.Sources.Lsl;

/// <param name="Stamp">On the gateway's clock.</param>
/// <param name="HeardAt">When it reached the gateway.</param>
internal sealed record LslMarker(string Label, TimeSpan Stamp, TimeSpan HeardAt);

/// <summary>Listens to marker streams as they come and go.</summary>
/// <param name="wanted">Names or source ids. With none, every stream of type Markers.</param>
internal sealed class LslMarkers(LslNetwork network, IReadOnlyList<string> wanted, Action<string> notice)
{
    /// <summary>Markers wait here while no EMG flows. Any beyond these are too old to be placed.</summary>
    private const int MostWaiting = 10_000;

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(100);

    private readonly List<LslInlet> _inlets = [];
    private readonly HashSet<string> _complainedOf = [];

    public ConcurrentQueue<LslMarker> Heard { get; } = [];

    /// <summary>Blocks until <paramref name="stop"/> is set.</summary>
    public void Run(CancellationToken stop)
    {
        try
        {
            do
            {
                _inlets.RemoveAll(inlet => !Read(inlet));
                var unheard = network.List().Where(IsWanted).Where(stream => !_inlets.Exists(inlet => inlet.Info.Uid == stream.Uid));
                foreach (var stream in unheard)
                {
                    Open(stream, stop);
                }
            }
            while (!stop.WaitHandle.WaitOne(PollInterval));
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
        }
        finally
        {
            _inlets.ForEach(inlet => inlet.Dispose());
        }
    }

    // A stream of numbers at a regular rate is a trigger line, whatever its type says, and would give a marker for every sample.
    private bool IsWanted(LslStreamInfo stream) =>
        (stream.IsText || stream.Rate == 0)
        && (wanted.Count > 0 ? wanted.Any(stream.IsCalled) : stream.IsOfType("Markers") || stream.IsOfType("Marker"));

    private void Open(LslStreamInfo stream, CancellationToken stop)
    {
        try
        {
            _inlets.Add(network.Open(stream, stop));
            notice($"Taking markers from {stream}.");
        }
        catch (IOException lost)
        {
            Complain(stream, lost);
        }
    }

    /// <summary>False once the inlet is lost.</summary>
    private bool Read(LslInlet inlet)
    {
        try
        {
            while (inlet.PullText() is var (stamp, values))
            {
                var label = string.Join(", ", values.Where(value => !string.IsNullOrWhiteSpace(value)));
                if (label.Length > 0)
                {
                    Heard.Enqueue(new LslMarker(label, stamp, Clock.Now));
                }

                if (Heard.Count > MostWaiting)
                {
                    Heard.TryDequeue(out _);
                }
            }

            return true;
        }
        catch (IOException lost)
        {
            Complain(inlet.Info, lost);
            inlet.Dispose();
            return false;
        }
    }

    private void Complain(LslStreamInfo stream, IOException lost)
    {
        if (_complainedOf.Add(stream.Uid))
        {
            notice($"Cannot read the markers of {stream}: {lost.Message}. The gateway keeps trying.");
        }
    }
}
