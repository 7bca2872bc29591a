using EmgCluster.Analysis.Pipeline;

namespace EmgCluster.Analysis;

/// <summary>The live analysis of one channel. The same samples give the same results, however they are cut into blocks.</summary>
public sealed class ChannelPipeline
{
    private readonly float[] _hop = new float[Hop.History + 101 + Hop.Overrun];
    private readonly List<PipelineStage> _stages;
    private Queue<SampleSpan>? _spans;
    private Values _v;

    public ChannelPipeline(double rateHz, AnalysisSettings settings)
    {
        if (!(rateHz is >= 200 and <= 10_000))
        {
            throw new AnalysisException($"A rate of {rateHz} Hz cannot be analysed. EMG needs 200 Hz to 10 kHz.");
        }

        RateHz = rateHz;
        _stages = PipelineStages.For(rateHz, settings);
    }

    public double RateHz { get; }

    /// <summary>How many samples have been taken or skipped.</summary>
    public long Position => _v.Position;

    /// <summary>The last reading. It trails <see cref="Position"/> by up to 20 ms, since artifacts are found by looking ahead.</summary>
    public Reading Latest => _v.Latest;

    /// <summary>A pipeline that is told where the contractions are: in order, and not overlapping. It cannot be saved.</summary>
    internal static ChannelPipeline ForSpans(double rateHz, AnalysisSettings settings, IEnumerable<SampleSpan> spans) =>
        new(rateHz, settings) { _spans = new(spans) };

    internal void Attach(PipelineStage stage) => _stages.Add(stage);

    /// <summary>Takes the next samples. NaN is a lost sample.</summary>
    public void Process(ReadOnlySpan<float> samples, IPipelineSink sink)
    {
        foreach (var x in samples)
        {
            var lost = !float.IsFinite(x);
            _v.Masked |= lost;
            _v.Mean = lost ? _v.Mean : _v.Position == 0 ? x : _v.Mean + ((x - _v.Mean) * 100 / RateHz);
            _hop[Hop.History + _v.Count++] = lost ? 0 : (float)(x - _v.Mean);
            if (++_v.Position >= Math.Ceiling((_v.Hops + 1) * RateHz / 100))
            {
                EndHop(sink);
            }
        }
    }

    /// <summary>Has the same findings as <paramref name="count"/> lost samples.</summary>
    public void Skip(long count, IPipelineSink sink)
    {
        for (var i = 0L; i < count; i++)
        {
            Process([float.NaN], sink);
        }
    }

    /// <summary>Applies new settings from <see cref="Position"/> on.</summary>
    public void Reconfigure(AnalysisSettings settings) => _stages.ForEach(stage => stage.Reconfigure(settings));

    /// <summary>Ends the stream, and reports whatever was still open.</summary>
    public void Complete(IPipelineSink sink)
    {
        if (_v.Count > 0)
        {
            EndHop(sink);
        }

        Close(sink);
        _stages.ForEach(stage => stage.Complete(Position, sink));
    }

    public byte[] Save()
    {
        var writer = new StateWriter();
        writer.Write(RateHz);
        writer.Write(_v);
        writer.WriteSpan<float>(_hop);
        _stages.ForEach(stage => stage.Save(writer));
        return writer.Finish();
    }

    /// <summary>Carries on from <see cref="Save"/>, given the settings that were in force then.</summary>
    public static ChannelPipeline Restore(ReadOnlySpan<byte> state, AnalysisSettings settings)
    {
        var reader = new StateReader(state);
        var pipeline = new ChannelPipeline(reader.Read<double>(), settings) { _v = reader.Read<Values>() };
        reader.ReadSpan<float>(pipeline._hop);
        pipeline._stages.ForEach(stage => stage.Restore(reader));
        reader.ExpectEnd();
        return pipeline;
    }

    private void EndHop(IPipelineSink sink)
    {
        var hop = new Hop(Position - _v.Count, _hop, _v.Count, _v.Masked);
        var power = 0.0;
        foreach (var y in hop.Samples)
        {
            power += (double)y * y / hop.Length;
        }

        _v.Power += (power - _v.Power) / Math.Min(_v.Hops + 1, 3);
        if (!hop.Masked)
        {
            _v.Floor += (_v.Power - _v.Floor) * (_v.Hops < 10 ? 1 : _v.Power < 3 * _v.Floor ? 0.02 : 0);
        }

        var active = _v.Power > 9 * _v.Floor;
        if (_spans is not null)
        {
            if (_spans.TryPeek(out var span) && span.End <= hop.Start)
            {
                Close(sink);
            }

            active = _spans.TryPeek(out span) && span.Start < hop.End;
        }

        if (active)
        {
            if (!_v.Open)
            {
                (_v.Open, _v.Start, _v.Peak, _v.Energy) = (true, hop.Start, 0, 0);
                Emit(new Onset(hop.Start, hop.End), sink);
            }

            (_v.End, _v.Peak, _v.Energy) = (hop.End, Math.Max(_v.Peak, _v.Power), _v.Energy + (power * hop.Length / RateHz));
        }
        else if (hop.End - _v.End > 0.2 * RateHz)
        {
            Close(sink);
        }

        var envelope = (float)Math.Sqrt(_v.Power);
        _v.Latest = new Reading
        {
            Position = Position,
            Envelope = envelope,
            Level = envelope,
            Threshold = (float)(3 * Math.Sqrt(_v.Floor)),
            State = active ? ContractionState.Active : _v.Open ? ContractionState.Offset : ContractionState.Rest,
            Masked = hop.Masked,
        };
        foreach (var stage in _stages)
        {
            stage.OnHop(hop, ref _v.Latest, sink);
        }

        sink.OnReading(_v.Latest);
        _hop.AsSpan(_v.Count, Hop.History).CopyTo(_hop);
        (_v.Count, _v.Masked, _v.Hops) = (0, false, _v.Hops + 1);
    }

    private void Close(IPipelineSink sink)
    {
        if (_v.Open && _spans is not null)
        {
            (_v.Start, _v.End) = _spans.Dequeue();
        }

        var seconds = (_v.End - _v.Start) / RateHz;
        if (_v.Open && (seconds >= 0.1 || _spans is not null))
        {
            var rms = Math.Sqrt(_v.Energy / seconds);
            Emit(new Contraction(_v.Start, _v.End) { PeakAmplitude = Math.Sqrt(_v.Peak), RmsAmplitude = rms, MeanAmplitude = rms, Area = rms * seconds, Energy = _v.Energy }, sink);
        }

        _v.Open = false;
    }

    private void Emit(Finding finding, IPipelineSink sink)
    {
        if (finding is Contraction contraction)
        {
            finding = _stages.Aggregate(contraction, (annotated, stage) => stage.Annotate(annotated));
        }

        sink.OnFinding(finding);
        foreach (var stage in _stages)
        {
            stage.OnFinding(finding, sink);
        }
    }

    private struct Values
    {
        public long Position, Hops, Start, End;
        public int Count;
        public double Mean, Power, Floor, Peak, Energy;
        public bool Masked, Open;
        public Reading Latest;
    }
}
