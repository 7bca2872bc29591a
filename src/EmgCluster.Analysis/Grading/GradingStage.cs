using System.Runtime.CompilerServices;
using EmgCluster.Analysis.Pipeline;
using EmgCluster.Analysis.Vectors;

namespace EmgCluster.Analysis.Grading;

/// <summary>Counts MOBD peaks over a sliding 250 ms, and inside a contraction turns the count into weak, medium or strong.</summary>
internal sealed class GradingStage : PipelineStage
{
    private const int WindowHops = 25;
    private const float HopsPerSecond = 100;

    private GradingCalibration? _calibration;
    private double? _mvc;
    private bool _provisional;
    private float _gain;
    private State _state;

    public GradingStage(AnalysisSettings settings) => Reconfigure(settings);

    public override void Reconfigure(AnalysisSettings settings)
    {
        (_calibration, _mvc) = (settings.Grading, settings.Mvc?.Value);
        _provisional = _calibration is null && settings.Mvc is null or { Source: MvcSource.Estimated };
        SetGain();
    }

    public override void OnHop(in Hop hop, ref Reading reading, IPipelineSink sink)
    {
        // The next hop's gain comes first, so that its divisions run while the peaks are counted.
        var gain = _gain;
        var isEffort = reading.State == ContractionState.Active && !hop.Masked;
        if (isEffort && _calibration is null)
        {
            _state.Reference.Learn(Mobd.Travel(hop) / hop.Length, reading.Envelope);
            _gain = _state.Reference.Gain(_mvc);
        }

        var count = Mobd.Count(hop, gain);
        Slide(count);
        var before = _state.Latch.Grade;
        if (reading.State is ContractionState.Rest or ContractionState.Onset)
        {
            (_state.Latch, _state.Contraction) = (default, default);
        }
        else if (reading.State == ContractionState.Active || before != Grade.None)
        {
            _state.Latch.Ask(hop.Masked ? Grade.None : Bounds(_state.Window).Of(_state.Window.Peaks, before));
            if (isEffort)
            {
                _state.Contraction.Peaks += count.Peaks;
                _state.Contraction.AllPeaks += count.AllPeaks;
                _state.Contraction.Hops++;
            }
        }

        reading.PeakRate = _state.Window.Peaks * (HopsPerSecond / WindowHops);
        reading.Grade = _state.Latch.Grade;
        if (reading.Grade != before)
        {
            sink.OnFinding(new GradeChange(hop.Start, reading.Grade, _provisional));
        }
    }

    public override Contraction Annotate(Contraction contraction)
    {
        var whole = _state.Contraction;
        _state.Contraction = default;
        return whole.Hops == 0 ? contraction : contraction with { Grade = Bounds(whole).Of(whole.Peaks), GradeProvisional = _provisional };
    }

    public override void Complete(long position, IPipelineSink sink)
    {
        if (_state.Latch.Grade != Grade.None)
        {
            _state.Latch = default;
            sink.OnFinding(new GradeChange(position, Grade.None, _provisional));
        }
    }

    public override void Prefetch() => CacheLines.Prefetch(_state);

    public override void Save(StateWriter writer) => writer.Write(_state);

    public override void Restore(StateReader reader)
    {
        _state = reader.Read<State>();
        SetGain();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Slide(MobdCount count)
    {
        ref var oldest = ref _state.Ring[_state.Next];
        _state.Next = _state.Next == WindowHops - 1 ? 0 : _state.Next + 1;
        _state.Window.Peaks += count.Peaks - oldest.Peaks;
        _state.Window.AllPeaks += count.AllPeaks - oldest.AllPeaks;
        _state.Window.Hops = WindowHops;
        oldest = new Slot((byte)count.Peaks, (byte)count.AllPeaks);
    }

    private void SetGain() => _gain = _calibration is null ? _state.Reference.Gain(_mvc) : Mobd.GainFor(_calibration.PeakThreshold);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private GradeBounds Bounds(in Totals totals)
    {
        if (_calibration is null)
        {
            return new GradeBounds(GradeBounds.MediumShare * totals.AllPeaks, GradeBounds.StrongShare * totals.AllPeaks);
        }

        var seconds = totals.Hops * (1 / HopsPerSecond);
        return new GradeBounds((float)_calibration.MediumPeaksPerSecond * seconds, (float)_calibration.StrongPeaksPerSecond * seconds);
    }

    private readonly record struct Slot(byte Peaks, byte AllPeaks);

    [InlineArray(WindowHops)]
    private struct Slots
    {
        private Slot _first;
    }

    private struct Totals
    {
        public long Peaks, AllPeaks, Hops;
    }

    private struct State
    {
        public Totals Window, Contraction;
        public EffortReference Reference;
        public GradeLatch Latch;
        public int Next;
        public Slots Ring;
    }
}
