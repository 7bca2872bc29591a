using EmgCluster.Gateway.Sources.Live;

namespace EmgCluster.Gateway.Sources.Lsl;

/// <summary>
/// One person's EMG streams and markers from Lab Streaming Layer. Each stream has its own thread, and the markers go on the first.
/// </summary>
internal sealed class LslSource : Source
{
    /// <summary>Names or source ids. With none, the one stream of type EMG.</summary>
    public IReadOnlyList<string> Streams { get; init; } = [];

    /// <summary>Names or source ids. With none, every stream of type Markers; null takes no markers.</summary>
    public IReadOnlyList<string>? Markers { get; init; } = [];

    public IReadOnlyList<ChannelChoice> Channels { get; init; } = [];

    /// <summary>Overrides what the outlet states.</summary>
    public double? Rate { get; init; }

    /// <summary>Overrides what the outlet states.</summary>
    public string? Unit { get; init; }

    public override bool IsLive => true;

    public override async Task RunAsync(EdgeGateway gateway, GatewayDevice device, CancellationToken stop)
    {
        using var network = new LslNetwork();
        using var stopAll = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var markers = new LslMarkers(network, Markers ?? [], device.Notice);
        var running = Streams.DefaultIfEmpty()
            .Select((wanted, i) => new LslStreamSource(network, wanted, stream => LayOut(stream, wanted), i == 0 ? markers.Heard : []))
            .Select(source => source.RunAsync(gateway, device, stopAll.Token))
            .ToList();
        if (Markers is not null)
        {
            running.Add(Task.Factory.StartNew(
                () => markers.Run(stopAll.Token), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default));
        }

        // These tasks end only by a stop or a failure, so the first to end stops the rest.
        await Task.WhenAny(running);
        await stopAll.CancelAsync();
        await Task.WhenAll(running);
    }

    private LslLayout LayOut(LslStreamInfo stream, string? wanted) =>
        LslLayout.Of(stream with { Rate = Rate ?? stream.Rate }, Channels, Unit, namePrefix: Streams.Count > 1 ? $"{wanted} " : "");
}
