using EmgCluster.Analysis.Counting;
using EmgCluster.Analysis.Reporting;

namespace EmgCluster.Analysis;

/// <summary>
/// One channel's running totals, which always equal those of its <see cref="ChannelReport"/>. Minor contractions are in none but
/// <see cref="MinorCount"/>. Each contraction is judged as it is added, and only new settings change the verdict.
/// </summary>
/// <param name="settings">The channel's own, from <see cref="AnalysisSettings.ForChannel"/>.</param>
public sealed class ContractionTally(double rateHz, AnalysisSettings settings)
{
    private readonly List<Contraction> _contractions = [];
    private readonly Dictionary<(long Start, long End), Verdict> _verdicts = [];
    private Criteria _criteria = new(rateHz, settings);
    private RepetitionJudge _judge;
    private Totals _totals;
    private int _added;

    /// <summary>The largest sizes so far, largest first, if the findings are those of the first engine; otherwise null.</summary>
    private List<double>? _firstEngineSizes = settings.Engine == AnalysisEngine.First ? [] : null;

    public int Count => _totals.Count;

    public int MinorCount => _added - Count;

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

    /// <summary>Why the count may be wrong, once the channel has this many samples; null if there is no reason to think so.</summary>
    public CountDoubt? DoubtAfter(long sampleCount) => _criteria.MarksMinor && _firstEngineSizes is null
        ? CountDoubt.For(sampleCount / rateHz, Count, MinorCount, _totals.Valleys, _totals.Noise)
        : null;

    /// <summary>Takes each contraction once, in order.</summary>
    public void Add(Contraction contraction)
    {
        _contractions.Add(contraction);
        _added++;
        if (_firstEngineSizes is { } sizes && FirstEngineMinorRule.Admit(sizes, contraction, rateHz))
        {
            JudgeAgain();
        }
        else
        {
            Book(contraction);
        }
    }

    /// <summary>Judges every contraction again, earlier ones too, by a new MVC or new targets.</summary>
    public void Reconfigure(AnalysisSettings channelSettings)
    {
        _criteria = new Criteria(rateHz, channelSettings);
        _firstEngineSizes = null;
        if (channelSettings.Engine == AnalysisEngine.First)
        {
            List<double> sizes = [];
            _contractions.ForEach(contraction => FirstEngineMinorRule.Admit(sizes, contraction, rateHz));
            _firstEngineSizes = sizes;
        }

        JudgeAgain();
    }

    /// <summary>A contraction as the report shows it. One that has not been added is judged as if it came next.</summary>
    public ContractionReport Describe(Contraction contraction)
    {
        var samples = contraction.End - contraction.Start;
        if (!_verdicts.TryGetValue((contraction.Start, contraction.End), out var verdict))
        {
            var trial = _judge;
            verdict = Judge(ref trial, contraction);
        }

        return new ContractionReport
        {
            StartSeconds = contraction.Start / rateHz,
            EndSeconds = contraction.End / rateHz,
            Minor = verdict.IsMinor,
            Outlier = verdict.IsOutlier,
            Noise = contraction.IsNoise,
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
            SecondsOnTarget = _criteria.SecondsOnTarget(contraction),
            IsGood = !verdict.IsMinor && _criteria.IsGood(contraction, verdict.IsOutlier),
        };
    }

    /// <summary>
    /// Keeps the totals, and lets go of the contractions, which can then be neither described nor judged again. Not for the first engine.
    /// </summary>
    internal void ReleaseContractions()
    {
        _contractions.Clear();
        _verdicts.Clear();
    }

    private void JudgeAgain()
    {
        _judge = default;
        _totals = default;
        _contractions.ForEach(Book);
    }

    private Verdict Judge(ref RepetitionJudge judge, Contraction contraction) => _firstEngineSizes is { } sizes
        ? new Verdict(_criteria.MarksMinor && FirstEngineMinorRule.IsMinor(sizes, contraction, rateHz, _criteria.TrustedMvc))
        : judge.Add(contraction, _criteria);

    private void Book(Contraction contraction)
    {
        var verdict = Judge(ref _judge, contraction);
        _verdicts[(contraction.Start, contraction.End)] = verdict;
        _totals.Noise += contraction.IsNoise ? 1 : 0;
        if (verdict.IsMinor)
        {
            return;
        }

        var samples = contraction.End - contraction.Start;
        _totals.Count++;
        _totals.Good += _criteria.IsGood(contraction, verdict.IsOutlier) ? 1 : 0;
        _totals.MeetMvc += _criteria.MeetsMvc(contraction.PeakAmplitude) == true ? 1 : 0;
        _totals.MeetDuration += _criteria.MeetsDuration(samples) == true ? 1 : 0;
        _totals.Valleys += contraction.Ending == ContractionEnding.Valley ? 1 : 0;
        _totals.Samples += samples;
        _totals.Peaks += contraction.PeakAmplitude;
    }

    private record struct Totals(int Count, int Good, int MeetMvc, int MeetDuration, int Valleys, int Noise, long Samples, double Peaks);
}
