namespace EmgCluster.Sessions.Ledger;

/// <summary>
/// Makes the session that a file's samples would have made live, so that a programme is scored on them by the very same code.
/// </summary>
internal sealed class RecordedSession
{
    private const string Device = "file";

    private readonly List<ChannelSink> _channels;

    public RecordedSession(IEnumerable<(string Name, string? Unit, double Rate, long SampleCount)> channels) =>
        _channels = [
            .. channels.Select(channel => new ChannelSink(
                new TrackFormat(channel.Rate, [channel.Name], [channel.Unit]),
                channel.SampleCount)),
        ];

    /// <summary>One for each channel, to be given what its pipeline finds.</summary>
    public IReadOnlyList<IPipelineSink> Sinks => _channels;

    /// <summary>Call it once the pipelines have finished. The steps start at the first sample.</summary>
    /// <exception cref="RefusalException">A goal names none of the channels.</exception>
    public ProgrammeStatus Score(Programme programme, AnalysisSettings settings)
    {
        var plan = new SessionPlan
        {
            Devices = [Device],
            Settings = settings,
            Programme = programme with { WaitForStart = false },
            Upload = new UploadSource([], []),
        };
        var session = Session.Start(new SessionRecord(Device, "", null, null, plan, DateTimeOffset.UnixEpoch), TimeProvider.System);
        var tracks = _channels.ConvertAll(channel =>
            session.AddTrack(
                new TrackSource(Device, channel.Format.Channels[0], 1, 0, DateTimeOffset.UnixEpoch, channel.Format),
                new TrackTiming(0, 0)));
        session.BeginClose();
        foreach (var (track, channel) in tracks.Zip(_channels))
        {
            session.Apply(channel.Progress(track));
        }

        foreach (var (index, step) in programme.Steps.Index())
        {
            if (session.Scores.Programme.GoalsOf(step).Unmatched is { } reason)
            {
                throw new RefusalException(Refusal.Invalid, FormattableString.Invariant($"Step {index + 1}: {reason}"));
            }
        }

        return session.Status().Programme!;
    }

    private sealed class ChannelSink(TrackFormat format, long length) : IPipelineSink
    {
        private readonly List<ChannelFinding> _findings = [];
        private readonly LevelCollector _levels = new(format.Rate);

        public TrackFormat Format => format;

        public TrackProgress Progress(Track track) =>
            new(track.Number, track.Cursor with { Length = length, State = TrackState.Ended }, _findings, [], _levels.Take(channel: 0));

        public void OnFinding(Finding finding)
        {
            if (finding is Contraction or QualityChange)
            {
                _findings.Add(new ChannelFinding(0, finding));
            }
        }

        public void OnReading(in Reading reading) => _levels.Add(reading);
    }
}
