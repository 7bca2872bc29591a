using EmgCluster.Analysis.Detection;
using EmgCluster.Analysis.Reporting;

namespace EmgCluster.Analysis;

/// <summary>
/// One channel's running totals, which always equal those of its <see cref="ChannelReport"/>. Minor contractions are in none but
/// <see cref="MinorCount"/>. Contractions wait in two heaps on either side of the size that makes one minor, so adding one touches
/// only those that change sides, and reading a total costs nothing.
/// </summary>
/// <param name="settings">The channel's own, from <see cref="AnalysisSettings.ForChannel"/>.</param>
public sealed class ContractionTally(double rateHz, AnalysisSettings settings)
{
    private readonly PriorityQueue<Entry, double> _countedSmallestFirst = new();
    private readonly PriorityQueue<Entry, double> _minorLargestFirst = new();
    private readonly List<double> _largestSizes = [];
    private Criteria _criteria = new(rateHz, settings);
    private Totals _totals;

    public int Count => _countedSmallestFirst.Count;

    public int MinorCount => _minorLargestFirst.Count;

    public int GoodCount => _totals.Good;

    /// <summary>How many reach the target share of the MVC; null where that is not judged.</summary>
    public int? MvcCount => _criteria.JudgesMvc ? _totals.MeetMvc : null;

    /// <summary>How many last the target time; null where there is none.</summary>
    public int? DurationCount => _criteria.JudgesDuration ? _totals.MeetDuration : null;

    public double SecondsUnderTension => _totals.Samples / rateHz;

    /// <summary>The mean of the contractions' peaks, in the source's unit; null before the first.</summary>
    public double? MeanPeakAmplitude => Count > 0 ? _totals.Peaks / Count : null;

    /// <summary><see cref="MeanPeakAmplitude"/> as a share of the MVC; null without either.</summary>
    public double? MeanMvcPercent => MeanPeakAmplitude is { } peak ? _criteria.MvcPercent(peak) : null;

    /// <summary>The <see cref="MinorRule.Size"/> under which a contraction is minor.</summary>
    internal double Cutoff => _criteria.MarksMinor ? MinorRule.Cutoff([.. _largestSizes], _criteria.TrustedMvc) : 0;

    /// <summary>Takes each contraction once.</summary>
    public void Add(Contraction contraction)
    {
        var size = MinorRule.Size(contraction, rateHz);
        _largestSizes.Insert(_largestSizes.Count(larger => larger >= size), size);
        if (_largestSizes.Count > MinorRule.ReferenceCount)
        {
            _largestSizes.RemoveAt(MinorRule.ReferenceCount);
        }

        _minorLargestFirst.Enqueue(new Entry(size, contraction.PeakAmplitude, contraction.End - contraction.Start), -size);
        Rebalance();
    }

    /// <summary>Judges every contraction again, earlier ones too, by a new MVC or new targets.</summary>
    public void Reconfigure(AnalysisSettings channelSettings)
    {
        _criteria = new Criteria(rateHz, channelSettings);
        _totals = default;
        foreach (var (entry, _) in _countedSmallestFirst.UnorderedItems)
        {
            Book(entry, 1);
        }

        Rebalance();
    }

    /// <summary>A contraction as the report would show it now.</summary>
    public ContractionReport Describe(Contraction contraction)
    {
        var samples = contraction.End - contraction.Start;
        var minor = MinorRule.Size(contraction, rateHz) < Cutoff;
        return new ContractionReport
        {
            StartSeconds = contraction.Start / rateHz,
            EndSeconds = contraction.End / rateHz,
            Minor = minor,
            DurationSeconds = samples / rateHz,
            PeakAmplitude = contraction.PeakAmplitude,
            MeanAmplitude = contraction.MeanAmplitude,
            RmsAmplitude = contraction.RmsAmplitude,
            RestAmplitude = contraction.RestAmplitude,
            TimeToPeakSeconds = contraction.TimeToPeakSeconds,
            RiseSeconds = contraction.RiseSeconds,
            FallSeconds = contraction.FallSeconds,
            Area = contraction.Area,
            Energy = contraction.Energy,
            MedianFrequencyHz = contraction.MedianFrequencyHz,
            MeanFrequencyHz = contraction.MeanFrequencyHz,
            Grade = contraction.Grade,
            GradeProvisional = contraction.GradeProvisional,
            MvcPercent = _criteria.MvcPercent(contraction.PeakAmplitude),
            MeetsMvc = _criteria.MeetsMvc(contraction.PeakAmplitude),
            MeetsDuration = _criteria.MeetsDuration(samples),
            IsGood = !minor && _criteria.IsGood(contraction.PeakAmplitude, samples),
        };
    }

    private void Rebalance()
    {
        var cutoff = Cutoff;
        while (_countedSmallestFirst.TryPeek(out var entry, out _) && entry.Size < cutoff)
        {
            _minorLargestFirst.Enqueue(_countedSmallestFirst.Dequeue(), -entry.Size);
            Book(entry, -1);
        }

        while (_minorLargestFirst.TryPeek(out var entry, out _) && entry.Size >= cutoff)
        {
            _countedSmallestFirst.Enqueue(_minorLargestFirst.Dequeue(), entry.Size);
            Book(entry, 1);
        }
    }

    private void Book(Entry entry, int sign)
    {
        _totals.Good += _criteria.IsGood(entry.Peak, entry.Samples) ? sign : 0;
        _totals.MeetMvc += _criteria.MeetsMvc(entry.Peak) == true ? sign : 0;
        _totals.MeetDuration += _criteria.MeetsDuration(entry.Samples) == true ? sign : 0;
        _totals.Samples += sign * entry.Samples;
        _totals.Peaks += sign * entry.Peak;
    }

    private readonly record struct Entry(double Size, double Peak, long Samples);

    private record struct Totals(int Good, int MeetMvc, int MeetDuration, long Samples, double Peaks);
}
