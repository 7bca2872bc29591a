using System.Security.Cryptography;
using EmgCluster.Analysis;
using EmgCluster.Contracts;
using EmgCluster.Grains;
using EmgCluster.Grains.Devices;
using EmgCluster.Grains.Sessions;
using EmgCluster.Protocol;
using EmgCluster.Recordings;
using EmgCluster.Server.Sessions;
using EmgCluster.Server.Wards.Control;
using EmgCluster.Storage.Databases;
using EmgCluster.Storage.Sessions;
using EmgCluster.Storage.Wards;

namespace EmgCluster.Server.Review;

/// <summary>Whose a file is, and how to read and score it.</summary>
/// <param name="At">When it was recorded; null takes the file's own date or, failing that, the present.</param>
/// <param name="NewPerson">To be added once the file is known to be good.</param>
internal sealed record UploadOrder(
    RecordingOptions Options,
    IReadOnlyList<string> Channels,
    string Ward,
    string? Person,
    string? Clinician,
    DateTimeOffset? At,
    Prescription? Prescription,
    Person? NewPerson)
{
    /// <summary>It starts at the first sample.</summary>
    public Programme? Programme { get; init; }

    public UploadMuscles Muscles { get; init; } = new([], [], []);
}

/// <summary>
/// Makes a closed session of a recording, by playing it through the grains as a device of its own. It is listed only once it is whole.
/// </summary>
internal sealed class Uploads(
    IGrainFactory grains,
    SessionCloser closer,
    SessionRemover remover,
    PersonStore people,
    ReviewQueue queue,
    TimeProvider clock)
{
    private const int SamplesPerFrame = 32_768;

    /// <summary>Each marker is an event of the session. A file with more has a pulse train, and not things that happened.</summary>
    private const int MostMarkers = 5000;

    /// <summary>Returns the session's id. If it fails or is cancelled, nothing is left.</summary>
    /// <exception cref="RecordingException">The file is no recording, or lacks the channels.</exception>
    public async Task<string> Store(string path, UploadOrder order, CancellationToken cancellation)
    {
        using var file = await queue.Run(() => Recording.Open(path, order.Options), cancellation);
        using var chosen = ChannelSelection.Select(file, order.Channels);
        var timing = chosen.Channels.Select(channel => ChannelSelection.FindTiming(file, channel.Name)).OfType<int>().Distinct()
            .Where(index => !chosen.Channels.Contains(file.Channels[index]))
            .ToList();
        var streams = StreamsOf(chosen, Enumerable.Range(0, chosen.Channels.Count), "s").Concat(StreamsOf(file, timing, "t")).ToList();
        var session = SessionOf(order, file, chosen, [.. timing.Select(index => file.Channels[index].Name)]);

        await grains.GetGrain<ISessionControl>(session.Id).Start(session);
        try
        {
            await Play(session, streams, cancellation);
            await Mark(session, file.Annotations, cancellation);
            if (order.NewPerson is { } person)
            {
                await people.AddAsync(person);
            }
        }
        catch
        {
            await remover.Abandon(session).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            throw;
        }

        await closer.Close(session.Id, TrackState.Cut);
        return session.Id;
    }

    private static IEnumerable<UploadStream> StreamsOf(Recording recording, IEnumerable<int> channels, string prefix) =>
        channels
            .GroupBy(index => (recording.Channels[index].Rate, recording.Channels[index].SampleCount))
            .SelectMany(group => group.Chunk(Limits.MaxChannels))
            .Select((group, i) =>
                new UploadStream(recording, group, LayoutOf(recording, group, FormattableString.Invariant($"{prefix}{i + 1}"))));

    private SessionRecord SessionOf(UploadOrder order, Recording file, Recording chosen, IReadOnlyList<string> timingChannels)
    {
        var now = clock.StoredNow();
        var length = TimeSpan.FromSeconds(chosen.Channels.Max(channel => channel.Seconds));
        DateTimeOffset? stated = file.StartedAt is { } started ? new DateTimeOffset(started.Ticks, TimeSpan.Zero) : null;

        // A file's clock has no zone, so it may be up to a day ahead of ours.
        var at = order.At ?? (stated > DateTimeOffset.UnixEpoch && stated < now.AddDays(1) ? stated : null);
        var openedAt = StoredTime.FromUnixSeconds((at ?? now - length).UnixSeconds());
        string?[] notes =
        [
            .. file.Warnings.Union(chosen.Warnings),
            at is null ? "The file does not say when it was recorded, so the session is dated by its upload." : null,
            file.Annotations.Count > MostMarkers
                ? FormattableString.Invariant($"Only the first {MostMarkers} of the file's {file.Annotations.Count} events were kept.")
                : null,
        ];
        var device = UploadSource.DevicePrefix + RandomNumberGenerator.GetHexString(12, lowercase: true);
        var plan = new SessionPlan
        {
            Devices = [device],
            Channels = order.Muscles.SetupsOf(device, [.. chosen.Channels.Select(channel => channel.Name)]),
            Settings = AnalysisSettings.Default with
            {
                InputIsEnvelope = chosen.Channels.All(channel => channel.Kind == ChannelKind.Envelope),
            },
            Prescription = order.Prescription,
            Programme = order.Programme is { } programme ? programme with { WaitForStart = false } : null,
            Clinician = order.Clinician,

            // A file is often named after its person.
            Upload = new UploadSource(
                [.. notes.OfType<string>().Select(note => note.Replace(file.Name, "The file", StringComparison.Ordinal))],
                timingChannels),
        };
        return new SessionRecord(SessionRecord.NewId(openedAt), order.Ward, null, order.Person, plan.WithTargets(), openedAt)
        {
            Phase = SessionPhase.Importing,
        };
    }

    /// <summary>Returns once every sample is on disk.</summary>
    private async Task Play(SessionRecord session, List<UploadStream> streams, CancellationToken cancellation)
    {
        var device = grains.GetGrain<IDeviceGrain>(session.Plan.Devices[0]);
        foreach (var (recording, channels, layout) in streams)
        {
            foreach (var frame in Frames(recording, channels, layout))
            {
                cancellation.ThrowIfCancellationRequested();
                var ended = await Offer(device, frame);
                while (frame.End && !ended)
                {
                    await Task.Delay(TimeSpan.FromMilliseconds(20), clock, cancellation);
                    ended = await Offer(device, frame);
                }
            }
        }
    }

    /// <summary>Returns whether the stream's end is on disk.</summary>
    private async Task<bool> Offer(IDeviceGrain device, Frame frame)
    {
        var reply = await device.Accept([new Payload(FrameCodec.Encode(frame), TopicKind.Frames, clock.GetUtcNow())]);
        var acks = reply.Acks.Select(ack => Ack.FromJson(ack)!).Where(ack => ack.Stream == frame.Stream).ToList();
        if (reply.Refused is [var refused, ..])
        {
            throw new RefusalException(Refusal.Invalid, FrameError.FromJson(refused.Json)!.Message);
        }

        if (acks.Exists(ack => ack.Resend))
        {
            throw new StorageUnavailableException("A server failed while it stored the file. Upload it again.");
        }

        return acks.Exists(ack => ack.Ended);
    }

    private async Task Mark(SessionRecord session, IEnumerable<Annotation> annotations, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var markers = annotations
            .Take(MostMarkers)
            .Select(annotation => new TimedMarker(
                new MarkerDetail(
                    string.Concat(annotation.Text.Take(Marker.MaxLabelLength).Select(letter => char.IsControl(letter) ? ' ' : letter)),
                    MarkerDetail.FromFile,
                    DurationSeconds: annotation.DurationSeconds),
                Track: 1,
                annotation.StartSeconds));
        await grains.GetGrain<ISessionCare>(session.Id).MarkFrom(session.Plan.Devices[0], [.. markers]);
    }

    /// <summary>A frame with no samples, which ends its stream.</summary>
    private static Frame LayoutOf(Recording recording, int[] group, string name)
    {
        var channels = Array.ConvertAll(group, channel => recording.Channels[channel]);
        var layout = new Frame
        {
            Stream = name,
            Rate = channels[0].Rate,
            Channels = [.. channels.Select(channel => channel.Name)],
            Units = [.. channels.Select(channel => channel.Unit)],
            End = true,
            Resends = true,
            AgeSeconds = 0,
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
        var first = 0L;
        var longest = SamplesPerFrame / group.Length;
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

    private sealed record UploadStream(Recording Recording, int[] Channels, Frame Layout);
}
