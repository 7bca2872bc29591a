using System.Numerics.Tensors;
using EmgCluster.Analysis.Pipeline;

namespace EmgCluster.Analysis.Fatigue;

/// <summary>The running sums of a stretch of activity, with its pooled spectrum. Pauses and masked ticks add nothing.</summary>
internal sealed class Stretch
{
    private float[] _power = [];
    private Sums _sums;

    public int Ticks => _sums.Ticks;

    public float PeakLevel => _sums.PeakLevel;

    public void Add(in Tick tick, float level)
    {
        if (!tick.Masked && tick.State != ContractionState.Offset)
        {
            _sums.Add(new Sums { Start = tick.Start, End = tick.End, Peak = tick.Start, PeakLevel = level, Ticks = 1, Amplitude = tick.Amplitude, Energy = (double)tick.Amplitude * tick.Amplitude });
        }
    }

    public void Add(ReadOnlySpan<float> power, double binHz)
    {
        if (_sums.BinHz > 0)
        {
            TensorPrimitives.Add(_power, power, _power);
            return;
        }

        Array.Resize(ref _power, power.Length);
        power.CopyTo(_power);
        _sums.BinHz = binHz;
    }

    /// <summary>Adds a stretch that follows this one.</summary>
    public void Add(Stretch later)
    {
        if (later._sums.BinHz > 0)
        {
            Add(later._power, later._sums.BinHz);
        }

        _sums.Add(later._sums);
    }

    public void Clear() => _sums = default;

    public Effort Measure(bool sustained, Passband? band) => new(
        _sums.Start,
        _sums.End,
        _sums.Peak,
        sustained,
        _sums.PeakLevel,
        _sums.Amplitude / Ticks,
        Math.Sqrt(_sums.Energy / Ticks),
        _sums.BinHz > 0 && band is { } passed ? SpectralFigures.Of(_power, _sums.BinHz, passed) : null);

    public void Save(StateWriter writer)
    {
        var bins = _sums.BinHz > 0 ? _power.Length : 0;
        writer.Write(_sums);
        writer.Write(bins);
        writer.WriteSpan<float>(_power.AsSpan(0, bins));
    }

    public void Restore(StateReader reader)
    {
        _sums = reader.Read<Sums>();
        _power = new float[reader.Read<int>()];
        reader.ReadSpan<float>(_power);
    }

    private struct Sums
    {
        public long Start, End, Peak;
        public double Amplitude, Energy;

        /// <summary>Zero until a spectrum has been added.</summary>
        public double BinHz;
        public float PeakLevel;
        public int Ticks;

        public void Add(in Sums later)
        {
            if (later.Ticks == 0)
            {
                return;
            }

            if (Ticks == 0 || later.PeakLevel > PeakLevel)
            {
                (Peak, PeakLevel) = (later.Peak, later.PeakLevel);
            }

            Start = Ticks == 0 ? later.Start : Start;
            End = later.End;
            Amplitude += later.Amplitude;
            Energy += later.Energy;
            Ticks += later.Ticks;
        }
    }
}
