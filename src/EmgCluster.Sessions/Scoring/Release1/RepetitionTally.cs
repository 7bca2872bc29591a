using EmgCluster.Analysis;

namespace EmgCluster.Sessions.Scoring.Release1;

/// <summary>An unbroken stretch of exercise. A new track or a calibration starts another, and the time between two is no rest.</summary>
internal readonly record struct Bout(int Track, int CalibrationsBefore);

/// <summary>
/// One channel's repetitions, with the rests between them.
/// Earlier ones are walked again only when one of them changes between minor and counted.
/// </summary>
internal sealed class RepetitionTally(double rateHz, AnalysisSettings settings)
{
    private readonly List<Entry> _entries = [];
    private Entry? _last;
    private long _restSamples;
    private int _rests;

    public ContractionTally Counts { get; } = new(rateHz, settings);

    /// <summary>The mean repetition over the mean rest; null without a rest between two.</summary>
    public double? WorkRestRatio => _restSamples > 0 ? Counts.SecondsUnderTension / Counts.Count / (_restSamples / rateHz / _rests) : null;

    public void Add(Bout bout, Contraction contraction)
    {
        var entry = new Entry(bout, contraction);
        var before = Counts.Count;
        _entries.Add(entry);
        Counts.Add(contraction);
        var counts = Counts.Describe(contraction).IsCounted;
        if (Counts.Count != before + (counts ? 1 : 0))
        {
            BookAgain();
        }
        else if (counts)
        {
            Book(entry);
        }
    }

    private void BookAgain()
    {
        _last = null;
        _restSamples = 0;
        _rests = 0;
        foreach (var entry in _entries.Where(entry => Counts.Describe(entry.Contraction).IsCounted))
        {
            Book(entry);
        }
    }

    private void Book(Entry entry)
    {
        if (_last is { } last && last.Bout == entry.Bout)
        {
            _restSamples += entry.Contraction.Start - last.Contraction.End;
            _rests++;
        }

        _last = entry;
    }

    private readonly record struct Entry(Bout Bout, Contraction Contraction);
}
