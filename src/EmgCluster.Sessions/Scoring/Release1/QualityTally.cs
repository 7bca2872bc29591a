namespace EmgCluster.Sessions.Scoring.Release1;

/// <summary>
/// How long one channel has spent in each quality, over all its tracks. It judges as <see cref="QualityRules.Judge"/> does.
/// </summary>
internal sealed class QualityTally
{
    private readonly Dictionary<int, QualityChange> _latestOfTrack = [];
    private readonly long[] _samplesIn = new long[Enum.GetValues<SignalQuality>().Length];

    public SignalQuality Current { get; private set; }

    /// <summary>A new track's pipeline starts out good, and says so only if it stops being.</summary>
    public void StartTrack(int track)
    {
        _latestOfTrack[track] = new QualityChange(0, SignalQuality.Good);
        Current = SignalQuality.Good;
    }

    public void Add(int track, QualityChange change)
    {
        var before = _latestOfTrack[track];
        _samplesIn[(int)before.Quality] += change.Start - before.Start;
        _latestOfTrack[track] = change;
        Current = change.Quality;
    }

    /// <param name="tracks">All of the session's, in the order of their numbers.</param>
    public (long Samples, QualityVerdict Verdict) Judge(IReadOnlyList<Track> tracks)
    {
        var samplesIn = (long[])_samplesIn.Clone();
        foreach (var (track, latest) in _latestOfTrack)
        {
            samplesIn[(int)latest.Quality] += tracks[track - 1].Length - latest.Start;
        }

        var samples = samplesIn.Sum();
        var goodShare = samples > 0 ? (double)samplesIn[(int)SignalQuality.Good] / samples : 1;
        var isBad = 1 - goodShare > QualityRules.BadShare;
        var commonest = isBad
            ? (SignalQuality)Enumerable.Range(1, samplesIn.Length - 1).MaxBy(quality => samplesIn[quality])
            : SignalQuality.Good;
        return (samples, new QualityVerdict(commonest, isBad, goodShare, null));
    }
}
