using System.Runtime.InteropServices;
using EmgCluster.Analysis;
using EmgCluster.Contracts;
using EmgCluster.Grains.Channels;
using EmgCluster.Grains.Sessions;
using EmgCluster.Protocol;
using EmgCluster.Storage.Samples;
using EmgCluster.Storage.Sessions;

namespace EmgCluster.Grains.Devices;

/// <summary>
/// Takes a track's samples through its channels and then to disk. Analysis does not wait for the disk until
/// <see cref="MostUnstoredBytes"/> are waiting; then it does, which holds up the device and leaves further frames in its spool.
/// </summary>
internal sealed class TrackWriter(Track stored, StreamClock clock, DeviceServices services)
{
    private const int CommitBytes = 64 << 10;
    private const int MostUnstoredBytes = 512 << 10;

    /// <summary>More than a live stream's frames are bunched by, and half of the least that a gateway sends ahead.</summary>
    private const double RushSeconds = 1;

    private readonly int _width = stored.Format.Channels.Count;
    private readonly SampleStage _stage = new(stored.Format.Channels.Count, stored.Length);
    private readonly TrackCommitter _committer = new(stored, services);
    private readonly TrackPlacer _placer = new(stored.Timing);
    private TrackChannels? _channels;
    private IReadOnlyList<SettingsChange> _settings = stored.Settings;
    private long _analysed = stored.Length;

    // What has been analysed and not yet handed to the committer. The lists are emptied and not replaced: if a discarded list
    // had outlived a garbage collection, the next would promote its chunks, which doubles the pause.
    private readonly List<Chunk> _chunks = [];
    private readonly List<ChannelFinding> _findings = [];
    private LevelCollector[]? _levels;
    private long _samples;
    private DateTimeOffset? _commitDue;
    private long _commitStartedAt = services.Clock.GetTimestamp();

    public Track Stored => _committer.Stored;

    /// <summary>The track's length, with what is not yet on disk.</summary>
    public long Length => _stage.End;

    public TrackState State { get; private set; } = stored.Cursor.State;

    public bool HasUnstored => _commitDue is not null || _committer.IsBusy || _analysed < Length;

    /// <summary>
    /// Longer on a silo with many devices, for fewer and larger commits, but under the second after which a sender repeats itself.
    /// </summary>
    private TimeSpan CommitDelay => TimeSpan.FromMilliseconds(Math.Clamp(4 * services.Devices.Count, 250, 750));

    /// <summary>
    /// Much signal has come in little time, as in a replay or a backlog. Nobody watches that live, and its sender waits for the
    /// acknowledgement, so the commit is waited for.
    /// </summary>
    private bool IsRushing =>
        (_analysed - Stored.Length) / Stored.Format.Rate > RushSeconds + (2 * services.Clock.GetElapsedTime(_commitStartedAt).TotalSeconds);

    /// <summary>Adds what is new in the frame, after a gap if it skips ahead.</summary>
    /// <param name="end">The samples from this index on are not this track's.</param>
    public async ValueTask Append(Frame frame, FrameTimes times, StreamIndex end)
    {
        if ((_samples + ((Length - _analysed) * _width)) * sizeof(float) >= MostUnstoredBytes)
        {
            await Flush();
        }

        var position = Stored.Source.PositionOf(new StreamIndex(frame.First)).Value;
        if (position > Length)
        {
            await Analyse(withSamples: false);
            await RunChannels(position, _ => default, ends: false);
            CutChunk(position);
            _analysed = position;
        }

        var count = (int)(Stored.Source.PositionOf(end).Value - Length);
        if (count > 0)
        {
            _stage.Append(frame, skip: (int)(Length - position), count);
            _placer.Observe(Length / Stored.Format.Rate, times.At(end));
        }
    }

    /// <summary>Asks the session anew what it wants of the next samples.</summary>
    public Task Refresh() => _committer.Locate();

    /// <summary>Analyses what was appended, notes a commit that has finished, and starts the next if one is due.</summary>
    /// <param name="withSamples">The tick is to carry the raw samples.</param>
    public async ValueTask Advance(bool withSamples)
    {
        await Analyse(withSamples);
        Adopt(_committer.Poll());
        if (!_committer.IsBusy && _commitDue <= services.Clock.GetUtcNow())
        {
            var isRushing = IsRushing;
            StartCommit();
            if (isRushing)
            {
                Adopt(await _committer.Finish());
            }
        }
    }

    /// <summary>Ends the analysis. The next commit seals the track.</summary>
    public async Task Seal(TrackState reason)
    {
        // Channels of the present engine cannot finish what another began.
        if (Stored.Engine.IsCurrent)
        {
            await Analyse(withSamples: false);
            await RunChannels(Length, _ => default, ends: true);
        }

        State = reason;
        _channels = null;
        _commitDue = DateTimeOffset.MinValue;
    }

    /// <summary>Waits until all that was appended is on disk.</summary>
    public async Task Flush()
    {
        await Analyse(withSamples: false);
        await StoreAnalysed();
    }

    public async Task Suspend()
    {
        await Flush();
        var channels = _channels;
        _channels = null;
        if (channels is not null)
        {
            await channels.Suspend(Stored.Length);
        }
    }

    /// <summary>Gives up what is not on disk. It was never acknowledged.</summary>
    public void Abandon() => services.Telemetry.Backlog.Add(-_samples - _committer.Samples);

    private async ValueTask Analyse(bool withSamples)
    {
        if (_analysed == Length)
        {
            return;
        }

        var from = _analysed;
        var results = await RunChannels(from, channel => _stage.Row(channel, from), ends: false);
        var samples = (Length - from) * _width;
        _analysed = Length;
        _samples += samples;
        services.Telemetry.Samples.Add(samples);
        services.Telemetry.Backlog.Add(samples);
        if (_samples * sizeof(float) >= CommitBytes)
        {
            _commitDue = DateTimeOffset.MinValue;
        }

        PostTick(results, withSamples ? Math.Max(from, Length - (long)Stored.Format.Rate) : null);
    }

    private async ValueTask<ChannelResult[]> RunChannels(long position, Func<int, ReadOnlyMemory<byte>> row, bool ends)
    {
        ChannelResult[] results;
        try
        {
            _channels ??= await OpenChannels();
            _channels.WantsLevels = _committer.WantsLevels;
            results = await _channels.Process(position, row, Stored.Length, _settings, ends);
        }
        catch
        {
            // The caller offers these frames again.
            _channels = null;
            _stage.Truncate(_analysed);
            throw;
        }

        _commitDue ??= services.Clock.GetUtcNow() + CommitDelay;
        Keep(results);
        return results;
    }

    /// <summary>Channels come back only to what the log holds, so everything that they have had goes there first.</summary>
    private async Task<TrackChannels> OpenChannels()
    {
        await StoreAnalysed();
        await _committer.Locate();
        return await TrackChannels.Open(Stored, services);
    }

    private async Task StoreAnalysed()
    {
        Adopt(await _committer.Finish());
        if (_commitDue is not null)
        {
            StartCommit();
            Adopt(await _committer.Finish());
        }
    }

    private void Keep(ChannelResult[] results)
    {
        List<SessionEvent>? urgent = null;
        for (var channel = 0; channel < results.Length; channel++)
        {
            foreach (var run in results[channel].Levels)
            {
                _levels ??= [.. results.Select(_ => new LevelCollector(Stored.Format.Rate))];
                _levels[channel].Add(run.First, run.Points);
            }

            foreach (var finding in results[channel].Findings)
            {
                if (finding is Onset or GradeChange)
                {
                    (urgent ??= []).Add(FindingEvents.Of(Stored, channel, finding) with { At = services.Clock.GetUtcNow() });
                }

                if (finding is not Onset)
                {
                    _findings.Add(new ChannelFinding(channel, finding));
                }

                if (finding is Contraction or FatigueAlert)
                {
                    _commitDue = DateTimeOffset.MinValue;
                }
            }
        }

        if (urgent is not null)
        {
            services.News.Post(_committer.Ward, null, null, urgent);
        }
    }

    private void PostTick(ChannelResult[] results, long? samplesFrom)
    {
        var channels = new ChannelTick[results.Length];
        for (var i = 0; i < channels.Length; i++)
        {
            channels[i] = samplesFrom is { } from
                ? results[i].Tick with { Samples = MemoryMarshal.Cast<byte, float>(_stage.Row(i, from).Span).ToArray() }
                : results[i].Tick;
        }

        var track = Stored;
        var source = track.Source;
        var tick = new DeviceTick
        {
            SessionId = track.Session,
            Device = source.Device,
            Track = track.Number,
            Next = source.First + Length,
            Seconds = Length / source.Format.Rate,
            Channels = channels,
        };
        services.News.Post(_committer.Ward, tick, null, null);
    }

    private void CutChunk(long next)
    {
        if (_stage.Cut(_analysed, next) is { } chunk)
        {
            _chunks.Add(chunk);
        }
    }

    private void StartCommit()
    {
        CutChunk(_analysed);
        var cursor = new TrackCursor(_analysed, State, Random.Shared.NextInt64(), _placer.Timing(clock.Sender));
        var levels = _levels?.SelectMany((collector, channel) => collector.Take(channel)).ToArray() ?? [];
        var progress = new TrackProgress(
            Stored.Number,
            cursor,
            _findings.ToArray(),
            _settings.Skip(Stored.Settings.Count).ToArray(),
            levels);
        _committer.Start(new TrackCommit(Stored.Cursor.Token, progress, _chunks.ToArray()), _samples);
        _chunks.Clear();
        _findings.Clear();
        _samples = 0;
        _commitDue = null;
        _commitStartedAt = services.Clock.GetTimestamp();
    }

    private void Adopt(AnalysisSettings? wanted)
    {
        if (wanted is not null && State == TrackState.Open)
        {
            _settings = _settings.Append(new SettingsChange(_analysed, wanted)).ToArray();
        }
    }
}
