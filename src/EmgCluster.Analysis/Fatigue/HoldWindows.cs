using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using EmgCluster.Analysis.Pipeline;
using EmgCluster.Analysis.Vectors;

namespace EmgCluster.Analysis.Fatigue;

/// <summary>Cuts the contraction under way into windows of 2 s, and gives them out once it has proved to be a hold.</summary>
internal sealed class HoldWindows
{
    private const int WindowHops = 2 * HopClock.HopsPerSecond;

    /// <summary>Enough for a trend within the hold.</summary>
    private const int WindowsInAHold = 6;

    private float[] _power = [];
    private State _s;

    public Passband? Band { get; set; }

    public bool IsHold => _s.Count == WindowsInAHold;

    /// <summary>Finished windows, in order, for the caller to take.</summary>
    public Queue<Effort> Finished { get; } = new();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear()
    {
        _s.Window = default;
        _s.Count = 0;
    }

    public void Add(in ShortTimeSpectrum spectrum)
    {
        if (_s.Window.BinHz > 0)
        {
            TensorPrimitives.Add(_power, spectrum.Power, _power);
            return;
        }

        Array.Resize(ref _power, spectrum.Power.Length);
        spectrum.Power.CopyTo(_power);
        _s.Window.BinHz = spectrum.BinHz;
    }

    /// <summary>Takes a hop in which the muscle was active and the signal clean, and returns whether a window ended.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Add(in Hop hop, in Reading reading)
    {
        ref var window = ref _s.Window;
        window.Start = window.Hops == 0 ? hop.Start : window.Start;
        window.End = hop.End;
        window.Amplitude += reading.Envelope;
        window.Energy += (double)reading.Envelope * reading.Envelope;
        if (window.Hops == 0 || reading.SmoothedLevel > window.PeakLevel)
        {
            window.PeakLevel = reading.SmoothedLevel;
            window.Peak = hop.Start;
        }

        if (++window.Hops != WindowHops)
        {
            return false;
        }

        EndWindow();
        return true;
    }

    public void Prefetch()
    {
        CacheLines.Prefetch(_s.Window);
        CacheLines.Prefetch(_s.Count);
    }

    public void Save(StateWriter writer)
    {
        var bins = _s.Window.BinHz > 0 ? _power.Length : 0;
        writer.Write(_s);
        writer.Write(bins);
        writer.WriteSpan<float>(_power.AsSpan(0, bins));
    }

    public void Restore(StateReader reader)
    {
        _s = reader.Read<State>();
        _power = new float[reader.ReadCount(ushort.MaxValue)];
        reader.ReadSpan<float>(_power);
    }

    private void EndWindow()
    {
        var sums = _s.Window;
        var spectrum = sums.BinHz > 0 && Band is { } band ? SpectralFigures.Of(_power, sums.BinHz, band) : null;
        var window = new Effort(
            sums.Start,
            sums.End,
            sums.Peak,
            Sustained: true,
            sums.PeakLevel,
            sums.Amplitude / sums.Hops,
            Math.Sqrt(sums.Energy / sums.Hops),
            spectrum);
        _s.Window = default;
        if (IsHold)
        {
            Finished.Enqueue(window);
            return;
        }

        _s.Early[_s.Count++] = window;
        for (var i = 0; IsHold && i < WindowsInAHold; i++)
        {
            Finished.Enqueue(_s.Early[i]);
        }
    }

    private struct Sums
    {
        public long Start;
        public long End;
        public long Peak;
        public double Amplitude;
        public double Energy;

        /// <summary>Zero until a spectrum has been added.</summary>
        public double BinHz;
        public float PeakLevel;
        public int Hops;
    }

    private struct State
    {
        public Sums Window;

        /// <summary>The first windows of the contraction, kept back until it proves to be a hold.</summary>
        public EarlyWindows Early;
        public int Count;
    }

    [InlineArray(WindowsInAHold)]
    private struct EarlyWindows
    {
        private Effort _first;
    }
}
