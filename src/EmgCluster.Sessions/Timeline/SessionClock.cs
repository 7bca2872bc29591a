namespace EmgCluster.Sessions.Timeline;

/// <summary>Puts a session's tracks on one clock, by when their samples were taken. It is made anew whenever a track has grown.</summary>
internal sealed class SessionClock
{
    private readonly IReadOnlyList<Track> _tracks;
    private readonly bool _isUpload;
    private readonly double _openedAt;
    private readonly double _zero;
    private readonly double[] _offsets;

    public SessionClock(SessionRecord session, IReadOnlyList<Track> tracks)
    {
        _tracks = tracks;
        _isUpload = session.Plan.Upload is not null;
        _openedAt = session.OpenedAt.UnixSeconds();
        var starts = _isUpload ? [.. tracks.Select(_ => _openedAt)] : Starts(tracks);
        _zero = starts.Length > 0 ? starts.Min() : _openedAt;
        _offsets = Array.ConvertAll(starts, start => Math.Round(start - _zero, 6));
    }

    /// <summary>When the session's earliest sample was taken.</summary>
    public DateTimeOffset ZeroAt => StoredTime.FromUnixSeconds(_zero);

    /// <summary>The end of the signal that is stored.</summary>
    public SessionTime End => new(_tracks.Select(track => OffsetOf(track) + track.Seconds).DefaultIfEmpty().Max());

    public double OffsetOf(Track track) => _offsets[track.Number - 1];

    public SessionTime TimeOf(Track track, TrackPosition position) => new(OffsetOf(track) + (position.Value / track.Format.Rate));

    public SessionTime TimeOf(Moment moment) => new(moment.Seconds + (moment.Track is { } track ? _offsets[track - 1] : _openedAt - _zero));

    /// <summary>It may lie before the track's start, or after its end.</summary>
    public TrackPosition PositionOf(Track track, SessionTime time) =>
        new((long)Math.Round((time.Seconds - OffsetOf(track)) * track.Format.Rate));

    /// <summary>Ties a time to the latest track that had begun by then.</summary>
    public Moment MomentOf(SessionTime time) =>
        (_tracks.Where(track => OffsetOf(track) <= time.Seconds).MaxBy(OffsetOf) ?? _tracks.MinBy(OffsetOf)) is { } track
            ? new Moment(track.Number, time.Seconds - OffsetOf(track))
            : new Moment(null, time.Seconds);

    /// <summary>The sample being taken at this instant, which may not have arrived. In a replay it is the last one that has.</summary>
    public static TrackPosition PositionAt(Track track, DateTimeOffset now) =>
        new(
            track.Length
                + (track.Timing.IsRealTime ? (long)(Math.Max(0, now.UnixSeconds() - track.Timing.TakenUntil) * track.Format.Rate) : 0));

    /// <summary>The present, as the track that has come furthest has it. An upload with no track yet is at its start.</summary>
    public Moment Now(DateTimeOffset now)
    {
        // A track that has stopped would run ahead of the others by its drift, so it speaks only when none is newer.
        var newest = _tracks.Select(track => track.Timing.TakenUntil).DefaultIfEmpty().Max();
        var current = _tracks.Where(track => !track.Timing.IsRealTime || track.Timing.TakenUntil > newest - FrameTimes.LiveSeconds);
        return current.MaxBy(track => TimeOf(track, PositionAt(track, now)).Seconds) is { } lead
            ? new Moment(lead.Number, PositionAt(lead, now).Value / lead.Format.Rate)
            : new Moment(null, _isUpload ? 0 : now.UnixSeconds() - _openedAt);
    }

    public bool PlacesLike(SessionClock other) => _offsets.AsSpan().SequenceEqual(other._offsets);

    private static double[] Starts(IReadOnlyList<Track> tracks)
    {
        var starts = new double[tracks.Count];
        var placed = new List<Track>();
        foreach (var track in tracks.OrderBy(track => track.Timing.StartsAt))
        {
            var start = track.Timing.StartsAt;
            var sameChannels = placed.Where(earlier =>
                earlier.Device == track.Device && earlier.Format.Channels.Intersect(track.Format.Channels).Any());
            foreach (var earlier in sameChannels)
            {
                // A replay lasts longer than it took, and the same channels cannot go on before it is over.
                start = earlier.Timing.IsRealTime ? start : Math.Max(start, starts[earlier.Number - 1] + earlier.Seconds);
            }

            // The parts of one stream are as far apart as their indices say.
            var earlierPart = placed.Find(earlier =>
                earlier.Cursor.State == TrackState.Superseded
                && earlier.Device == track.Device
                && earlier.Source.Stream == track.Source.Stream);
            starts[track.Number - 1] = earlierPart is null
                ? start
                : starts[earlierPart.Number - 1] + ((track.Source.First - earlierPart.Source.First) / track.Format.Rate);
            placed.Add(track);
        }

        return starts;
    }
}
