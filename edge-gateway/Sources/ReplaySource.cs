using System.IO.Hashing;
using System.Text;
using EmgCluster.Gateway.Playing;
using EmgCluster.Protocol;
using EmgCluster.Recordings;
using static System.FormattableString;

namespace EmgCluster.Gateway.Sources;

/// <summary>A recording's EMG channels, bit for bit. Channels of different rates or lengths go as separate streams.</summary>
internal sealed class ReplaySource : Source
{
    private readonly Recording _file;
    private readonly Recording _chosen;
    private readonly List<RecordingFeed> _feeds = [];
    private readonly double _speed;

    /// <exception cref="RecordingException">The file cannot be read, or lacks the channels.</exception>
    /// <exception cref="GatewayException">The cluster would refuse the channels.</exception>
    public ReplaySource(string path, double? rate, IReadOnlyList<string> channels, double speed, string? part = null)
    {
        _speed = speed;
        _file = Recording.Open(path, new RecordingOptions { Rate = rate, Part = part });
        try
        {
            _chosen = ChannelSelection.Select(_file, channels);
            var groups = _chosen.Channels.Index().GroupBy(each => (each.Item.Rate, each.Item.SampleCount), each => each.Index);
            _feeds.AddRange(groups.SelectMany(group => group.Chunk(Limits.MaxChannels)).Select(group => new RecordingFeed(_chosen, group)));
            _feeds.ForEach(Check);
            Origin = Fingerprint(path, part);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public override UInt128 Origin { get; }

    public override async Task RunAsync(EdgeGateway gateway, GatewayDevice device, CancellationToken stop)
    {
        foreach (var warning in _chosen.Warnings)
        {
            device.Notice(warning);
        }

        // A stream that finished in an earlier run gets its old name again, so the cluster knows it and answers that it has ended.
        var run = device.Unfinished is [var unfinished, ..] ? unfinished.Name.Split('.')[0] : SignalLayout.NewStreamName();
        var options = new PlaybackOptions
        {
            Speed = _speed,
            WaitsForRoom = true,
            StartAt = device.Unfinished.Count == 0 ? DateTimeOffset.UtcNow : null,
        };
        var playbacks = _feeds
            .Select((feed, i) => gateway.Play(device, feed, options with { Stream = i == 0 ? run : Invariant($"{run}.{i + 1}") }))
            .ToList();
        foreach (var (playback, layout) in playbacks.Zip(_feeds.Select(feed => feed.Layout)))
        {
            var resumed = playback.ResumedAt > 0 ? Invariant($", carrying on from {playback.ResumedAt / layout.Rate:0.0} s") : "";
            var channels = string.Join(", ", layout.Channels);
            device.Notice(Invariant($"Replaying {channels} at {layout.Rate:0.##} Hz as stream {playback.Stream}{resumed}."));
        }

        var written = Task.WhenAll(playbacks.Select(playback => playback.Written));
        try
        {
            await written.WaitAsync(stop);
        }
        catch (OperationCanceledException) when (!gateway.SpoolLasts)
        {
            playbacks.ForEach(playback => playback.Stop());
            await written;
        }
    }

    public override void Dispose()
    {
        _feeds.ForEach(feed => feed.Dispose());
        _file.Dispose();
        base.Dispose();
    }

    private void Check(RecordingFeed feed)
    {
        try
        {
            feed.Layout.Check();
        }
        catch (FrameException refusal)
        {
            throw GatewayException.BadInput(
                $"{_file.Name}: \"{feed.Layout.Channels[0]}\" cannot be replayed. {refusal.Message} Choose other channels with --channel.",
                refusal);
        }
    }

    /// <summary>Hashes the file's content, so that a file that has moved carries on and one that has changed does not.</summary>
    private UInt128 Fingerprint(string path, string? part)
    {
        var hash = new XxHash128();
        using var file = File.OpenRead(path);
        hash.Append(file);
        hash.Append(Encoding.UTF8.GetBytes(part ?? ""));
        foreach (var channel in _chosen.Channels)
        {
            hash.Append(Encoding.UTF8.GetBytes(Invariant($"{channel.Name}\n{channel.Rate:R}\n{channel.SampleCount}\n")));
        }

        return hash.GetCurrentHashAsUInt128();
    }
}
