using System.Numerics;
using System.Runtime.CompilerServices;
using EmgCluster.Analysis.Pipeline;
using EmgCluster.Analysis.Vectors;

namespace EmgCluster.Analysis.Filtering.Mains;

/// <summary>Finds hum at 50 or 60 Hz and subtracts it. A signal with no hum is left untouched.</summary>
internal sealed class MainsCanceller
{
    public const int BlockHops = 10;

    /// <summary>Two blocks of nearly pure hum give this much evidence; hum with a fifth of the power needs a second or two.</summary>
    private const double EnoughEvidence = 0.75;

    /// <summary>Hum under this share of the power, for <see cref="BlocksToLetGo"/>, is gone.</summary>
    private const double NegligibleShare = 0.02;
    private const int BlocksToLetGo = 3000;

    /// <summary>After the first two seconds, a signal at rest with no sign of hum is searched in only two blocks of every eight.</summary>
    private const int FirstBlocks = 20;
    private const int SearchPeriod = 8;

    private readonly MainsBasis _fifty;
    private readonly MainsBasis _sixty;
    private readonly double _blockSamples;
    private readonly int _usualLength;
    private State _s;

    public MainsCanceller(HopClock clock, MainsMode mode)
    {
        (Mode, _fifty, _sixty) = (mode, MainsBasis.For(50, clock.RateHz), MainsBasis.For(60, clock.RateHz));
        _blockSamples = clock.RateHz * BlockHops / HopClock.HopsPerSecond;
        _usualLength = clock.LongestHop;
        _s.Fifty.Phase = _s.Sixty.Phase = Phasors.One;
    }

    public MainsMode Mode { get; }

    /// <summary>The frequency being removed, or 0.</summary>
    public int MainsHz => _s.MainsHz;

    /// <summary>
    /// Subtracts the hum from a run, in place, and measures what is left of it. The span needs room for a vector's overrun.
    /// </summary>
    public void Cancel(Span<float> samples, ReadOnlySpan<HopSummary> run)
    {
        if (_s.MainsHz == 0)
        {
            return;
        }

        var basis = _s.MainsHz == 50 ? _fifty : _sixty;
        ref var probe = ref Locked;
        foreach (ref readonly var hop in run)
        {
            basis.Subtract(_s.Model.Hum * probe.Phase, samples, hop.Length);
            probe.Add(basis.Correlate(samples[..hop.Length]), Advance(basis, hop.Length));
            samples = samples[hop.Length..];
        }
    }

    /// <summary>Looks for hum at the frequencies that are not being removed, in what <see cref="Cancel"/> has left of a run.</summary>
    /// <param name="stirring">A bit for each hop, the first one's lowest: the signal has risen, perhaps with hum that has just come.</param>
    public void Search(ReadOnlySpan<float> samples, ReadOnlySpan<HopSummary> run, int stirring)
    {
        var everyHop = (1 << run.Length) - 1;
        var searched = _s.Blocks < FirstBlocks || _s.Blocks % SearchPeriod < 2 ? everyHop : stirring;
        if (_s.MainsHz != 50)
        {
            Probe(ref _s.Fifty, _fifty, samples, run, _s.Fifty.Evidence > 0 ? everyHop : searched);
        }

        if (_s.MainsHz != 60)
        {
            Probe(ref _s.Sixty, _sixty, samples, run, _s.Sixty.Evidence > 0 ? everyHop : searched);
        }

        _s.SampleCount += (int)(run[^1].End - run[0].Start);
    }

    /// <summary>Keeps time through a hop with no signal.</summary>
    public void Pass(int count)
    {
        _s.Fifty.Add(default, Advance(_fifty, count));
        _s.Sixty.Add(default, Advance(_sixty, count));
    }

    /// <summary>Learns from the last <see cref="BlockHops"/> hops.</summary>
    /// <param name="power">The mean square of what was left of them, or 0 if they were broken.</param>
    public HumReport EndBlock(double power)
    {
        var pairPower = power > 0 && _s.EarlierPower > 0 ? (power + _s.EarlierPower) / 2 : 0;
        _s.Fifty.EndBlock(_s.SampleCount, pairPower);
        _s.Sixty.EndBlock(_s.SampleCount, pairPower);
        (_s.EarlierPower, _s.SampleCount, _s.Blocks) = (power, 0, _s.Blocks + 1);
        if (!(power > 0))
        {
            _s.Model.Coast();
            return default;
        }

        var found = Choose(power);
        if (found != _s.MainsHz)
        {
            (_s.MainsHz, _s.Model, _s.FaintBlocks) = (found, default, 0);
            return found == 0 ? default : Learn(power, isFirst: true);
        }

        return found == 0 ? default : Learn(power, isFirst: false);
    }

    public void Prefetch() => CacheLines.Prefetch(_s);

    public void Save(StateWriter writer) => writer.Write(_s);

    public void Restore(StateReader reader) => reader.ReadSpan(new Span<State>(ref _s));

    private ref MainsProbe Locked => ref _s.MainsHz == 50 ? ref _s.Fifty : ref _s.Sixty;

    /// <param name="hops">A bit for each hop of the run that is to be measured.</param>
    private static void Probe(ref MainsProbe probe, MainsBasis basis, ReadOnlySpan<float> samples, ReadOnlySpan<HopSummary> run, int hops)
    {
        for (; hops != 0; hops &= hops - 1)
        {
            ref readonly var hop = ref run[BitOperations.TrailingZeroCount(hops)];
            probe.Add(basis.Correlate(samples.Slice((int)(hop.Start - run[0].Start), hop.Length)), basis.Advance(hop.Length));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Phasors Advance(MainsBasis basis, int count) =>
        basis.MainsHz != _s.MainsHz ? basis.Advance(count)
        : count == _usualLength ? _s.UsualAdvance
        : DriftedAdvance(basis, count);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Phasors DriftedAdvance(MainsBasis basis, int count) =>
        basis.Advance(count) * Phasors.Turn(_s.Model.Drift * count / _blockSamples);

    private int Choose(double power)
    {
        if (Mode != MainsMode.Auto)
        {
            return Mode == MainsMode.Hz50 ? 50 : 60;
        }

        var isFifty = _s.Fifty.Evidence > _s.Sixty.Evidence;
        ref var best = ref isFifty ? ref _s.Fifty : ref _s.Sixty;
        var isClear = best.Evidence >= EnoughEvidence && best.Coherence * power > _s.Model.Power;
        return isClear ? (isFifty ? 50 : 60) : _s.FaintBlocks < BlocksToLetGo ? _s.MainsHz : 0;
    }

    private HumReport Learn(double power, bool isFirst)
    {
        ref var probe = ref Locked;
        var left = (double)Lanes.Sum(probe.Lines.Power);
        var input = (double)Lanes.Sum((_s.Model.Hum + probe.Lines).Power);
        var report = new HumReport(power, probe.Coherence, left, input / (input + Math.Max(power - left, 1e-6 * power)), _s.Model.Power);
        if (isFirst)
        {
            _s.Model.Start(probe, power);
        }
        else
        {
            _s.Model.Update(probe, power);
        }

        _s.FaintBlocks = report.Removed < NegligibleShare * power ? Math.Min(_s.FaintBlocks + 1, BlocksToLetGo) : 0;
        _s.UsualAdvance = DriftedAdvance(_s.MainsHz == 50 ? _fifty : _sixty, _usualLength);
        return report;
    }

    private struct State
    {
        public MainsProbe Fifty;
        public MainsProbe Sixty;
        public HumModel Model;
        public Phasors UsualAdvance;
        public double EarlierPower;
        public long Blocks;
        public int SampleCount;
        public int MainsHz;
        public int FaintBlocks;
    }
}
