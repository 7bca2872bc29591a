using System.Security.Cryptography;
using EmgCluster.Analysis;
using EmgCluster.Grains;
using EmgCluster.Grains.Devices;
using EmgCluster.Grains.Sessions;
using EmgCluster.Protocol;
using EmgCluster.Recordings;
using EmgCluster.Storage.Databases;
using EmgCluster.Storage.Sessions;

namespace EmgCluster.Server.Review;

/// <summary>Makes a closed session of a recording, by playing it through the grains as a device of its own.</summary>
internal sealed class Uploads(IGrainFactory grains, SessionCloser closer, ReviewQueue queue, TimeProvider clock)
{
    public const string DevicePrefix = Storage.Wards.DeviceStore.UploadPrefix;

    private const int SamplesPerFrame = 32_768;

    /// <summary>Returns the session's id. The whole file is checked before anything is stored.</summary>
    /// <exception cref="RecordingException">The file is no recording, or lacks the channels.</exception>
    public async Task<string> Store(string path, RecordingOptions options, IReadOnlyList<string> channels, string ward, string? person, CancellationToken cancellation)
    {
        using var file = await queue.Run(() => Recording.Open(path, options), cancellation);
        using var chosen = ChannelSelection.Select(file, channels);
        var streams = chosen.Channels.Index()
            .GroupBy(each => (each.Item.Rate, each.Item.SampleCount), each => each.Index)
            .SelectMany(group => group.Chunk(Limits.MaxChannels))
            .Select((group, i) => (Channels: group, Layout: LayoutOf(chosen, group, i)))
            .ToList();

        var (device, now) = (DevicePrefix + RandomNumberGenerator.GetHexString(12, lowercase: true), clock.StoredNow());
        var settings = AnalysisSettings.Default with { InputIsEnvelope = chosen.Channels.All(channel => channel.Kind == ChannelKind.Envelope) };
        var session = new SessionRecord(SessionRecord.NewId(now), ward, null, person, new SessionPlan { Devices = [device], Settings = settings }, now);
        await grains.GetGrain<ISessionControl>(session.Id).Start(session);
        try
        {
            // From here on it runs to the end even if the caller leaves, so that no session holds half a file.
            foreach (var frame in streams.SelectMany(stream => Frames(chosen, stream.Channels, stream.Layout with { StartedAt = now })))
            {
                var reply = await grains.GetGrain<IDeviceGrain>(device).Accept([new Payload(FrameCodec.Encode(frame), IsJson: false)]);
                if (reply.Refused is [var refused, ..])
                {
                    throw new RefusalException(Refusal.Invalid, FrameError.FromJson(refused.Json)!.Message);
                }
            }
        }
        finally
        {
            await closer.Close(session.Id, TrackState.Cut);
        }

        return session.Id;
    }

    /// <summary>A frame with no samples, which ends its stream.</summary>
    private static Frame LayoutOf(Recording recording, int[] group, int number)
    {
        var channels = Array.ConvertAll(group, channel => recording.Channels[channel]);
        var layout = new Frame
        {
            Stream = FormattableString.Invariant($"s{number + 1}"),
            Rate = channels[0].Rate,
            Channels = [.. channels.Select(channel => channel.Name)],
            Units = [.. channels.Select(channel => channel.Unit)],
            End = true,
        };
        try
        {
            FrameCodec.Encode(layout);
            return layout;
        }
        catch (FrameException refusal)
        {
            throw new RefusalException(Refusal.Invalid, $"Channel \"{channels[0].Name}\" cannot be taken. {refusal.Message}");
        }
    }

    private static IEnumerable<Frame> Frames(Recording recording, int[] group, Frame layout)
    {
        var (first, longest) = (0L, SamplesPerFrame / group.Length);
        foreach (var block in recording.Read(group))
        {
            for (var offset = 0; offset < block[0].Length; offset += longest)
            {
                var count = Math.Min(longest, block[0].Length - offset);
                var samples = new float[count * group.Length];
                for (var i = 0; i < group.Length; i++)
                {
                    block[i].Slice(offset, count).CopyTo(samples.AsSpan(i * count));
                }

                yield return layout with { First = first, Samples = samples, End = false };
                first += count;
            }
        }

        yield return layout with { First = first };
    }
}
