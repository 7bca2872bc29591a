using System.Runtime.CompilerServices;
using EmgCluster.Analysis.Filtering;
using EmgCluster.Analysis.Filtering.Mains;
using EmgCluster.Analysis.Metrics;
using EmgCluster.Analysis.Quality;
using EmgCluster.Analysis.Vectors;

namespace EmgCluster.Analysis.Pipeline;

/// <summary>Turns raw hops into clean ones: masks artifacts, then filters, then takes out the mains.</summary>
internal sealed class Conditioner
{
    /// <summary>Hum is a step to a filter that has just started, and its ringing lasts about this long.</summary>
    private const int SettlingHops = 6;

    /// <summary>A hop with this many times the resting power may hold hum that has just come.</summary>
    private const double StirringRatio = 3;

    private readonly HopClock _clock;
    private readonly float[] _bridged;
    private BandPassFilter? _filter;
    private MainsCanceller? _mains;
    private State _s;

    public Conditioner(HopClock clock, AnalysisSettings settings)
    {
        _clock = clock;
        _bridged = new float[1 + clock.HopCapacity + Hop.Overrun];
        Signal = new SignalBuffer(clock);
        Log = new ArtifactLog(clock);
        Artifacts = new ArtifactFinder(clock, Log);
        Configure(settings);
    }

    public SignalBuffer Signal { get; }

    public ArtifactLog Log { get; }

    public ArtifactFinder Artifacts { get; }

    /// <summary>The mains frequency being removed, or 0.</summary>
    public int MainsHz => _mains?.MainsHz ?? 0;

    /// <summary>Whether hops are being masked for heavy hum.</summary>
    public bool MasksHum => _s.Guard.IsHeavy && Artifacts.Masks;

    /// <summary>Returns whether the filters changed, and with them the signal's level.</summary>
    public bool Configure(AnalysisSettings settings)
    {
        (Artifacts.IsEnvelope, Artifacts.Masks) = (settings.InputIsEnvelope, settings.MaskArtifacts);
        var band = Passband.For(_clock.RateHz, settings);
        var mode = band is null ? MainsMode.Off : settings.Mains;
        if (band == _filter?.Band && mode == (_mains?.Mode ?? MainsMode.Off))
        {
            return false;
        }

        _filter = band is null ? null : new BandPassFilter(band.Value, _clock.RateHz);
        _mains = mode == MainsMode.Off ? null : new MainsCanceller(_clock, mode);
        (_s.IsRunning, _s.IsBlockBroken, _s.Guard) = (false, _s.BlockSamples > 0, default);
        return true;
    }

    /// <summary>
    /// Takes hops from the input for as long as nothing in them is to be masked or logged, and conditions them into the room that
    /// <see cref="Signal"/> reserves. Returns the part of <paramref name="room"/> that they fill, which may be empty.
    /// </summary>
    public Span<HopSummary> ConditionOrdinary(InputBuffer input, Span<HopSummary> room)
    {
        var samples = input.Padded;
        if (!_s.IsRunning || _s.SettlingHops > 0 || MasksHum || samples[0] != _s.LastInput)
        {
            return [];
        }

        var run = input.Peek(room);
        run = run[..Artifacts.PassOrdinary(samples, run)];
        if (!run.IsEmpty)
        {
            input.PassUpTo(run[^1]);
            Clean(samples, run, Signal.Reserve((int)(run[^1].End - run[0].Start)));
        }

        return run;
    }

    /// <summary>Conditions any one hop into the room that <see cref="Signal"/> reserves.</summary>
    public HopSummary ConditionClosely(in RawHop raw)
    {
        var count = raw.Length;
        var badCount = Artifacts.Inspect(raw);
        var padded = Signal.Reserve(count);
        var output = padded.Slice(Hop.History, count);
        var hop = new HopSummary { Index = raw.Index, Start = raw.Start, End = raw.Start + count, Masked = badCount > 0 };
        if (2 * badCount > count)
        {
            _mains?.Pass(count);
            _s.IsRunning = false;
            _s.IsBlockBroken = true;
            return Blinded(hop, output);
        }

        var input = badCount == 0 && _s.IsRunning && raw.Padded[0] == _s.LastInput ? raw.Padded : Bridge(raw, badCount);
        if (!_s.IsRunning)
        {
            _filter?.Restart();
            _s.IsRunning = true;
            _s.SettlingHops = MainsHz != 0 ? SettlingHops : 0;
        }

        hop.Baseline = SampleScan.MeanOf(Lanes.Sum(input[1..], count), count);
        Clean(input, new Span<HopSummary>(ref hop), padded);
        if (_s.SettlingHops > 0 || MasksHum)
        {
            _s.IsBlockBroken |= _s.SettlingHops > 0;
            _s.SettlingHops = Math.Max(_s.SettlingHops - 1, 0);
            return Blinded(hop, output);
        }

        for (var i = 0; badCount > 0 && i < count; i++)
        {
            output[i] = Artifacts.Bad[i] ? 0 : output[i];
        }

        return hop;
    }

    /// <summary>
    /// Ends a block of <see cref="MainsCanceller.BlockHops"/> hops, and logs it and the one before if they were heavy with hum.
    /// </summary>
    public HumReport EndBlock(long position, double restPower)
    {
        var report = _mains?.EndBlock(_s.IsBlockBroken ? 0 : _s.BlockSquares / _s.BlockSamples) ?? default;
        if (!_s.IsBlockBroken)
        {
            _s.Guard.Update(report, restPower);
        }

        if (_s.Guard.IsHeavy && _s.BlockSamples > 0)
        {
            Log.Mark(ArtifactKind.Hum, HumStart(position), position);
        }

        (_s.BlockSquares, _s.BlockSamples, _s.IsBlockBroken, _s.RestPower) = (0, 0, false, restPower);
        return report;
    }

    /// <summary>
    /// Where hum that was noticed at <paramref name="position"/> may have begun: it takes two whole blocks to be sure of it.
    /// </summary>
    public long HumStart(long position) => Math.Max(position - _clock.Samples(0.3), 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(int samples)
    {
        Signal.Prefetch(samples);
        Artifacts.Prefetch();
        Log.Prefetch();
        _filter?.Prefetch();
        _mains?.Prefetch();
        CacheLines.Prefetch(_s);
    }

    public void Save(StateWriter writer)
    {
        writer.Write(_s);
        Signal.Save(writer);
        Log.Save(writer);
        Artifacts.Save(writer);
        _filter?.Save(writer);
        _mains?.Save(writer);
    }

    public void Restore(StateReader reader)
    {
        reader.ReadSpan(new Span<State>(ref _s));
        Signal.Restore(reader);
        Log.Restore(reader);
        Artifacts.Restore(reader);
        _filter?.Restore(reader);
        _mains?.Restore(reader);
    }

    private static HopSummary Blinded(in HopSummary hop, Span<float> output)
    {
        output.Clear();
        return hop with { Power = 0, RoundedPower = 0, StepPower = 0, Masked = true, Blind = true };
    }

    /// <summary>Filters a run, takes out the mains, and measures each hop.</summary>
    /// <param name="input">The sample that the filter saw last, then the run's.</param>
    /// <param name="padded">Receives the run, as <see cref="Hop.Padded"/> lays a hop out.</param>
    private void Clean(ReadOnlySpan<float> input, Span<HopSummary> run, Span<float> padded)
    {
        var count = (int)(run[^1].End - run[0].Start);
        var output = padded[Hop.History..];
        if (_filter is null)
        {
            input.Slice(1, count).CopyTo(output);
        }
        else
        {
            _filter.Run(input, run, output);
        }

        _mains?.Cancel(output, run);
        var stirring = Measure(padded[(Hop.History - 1)..], run);
        _mains?.Search(output, run, stirring);
        _s.LastInput = input[count];
        _s.BlockSamples += count;
    }

    /// <param name="clean">One earlier sample, then the run's.</param>
    /// <returns>A bit for each hop, the first one's lowest, which is set if the hop before it was well above rest.</returns>
    private int Measure(ReadOnlySpan<float> clean, Span<HopSummary> run)
    {
        var stirring = _s.IsStirring ? 1 : 0;
        var blockSquares = _s.BlockSquares;
        var stirringPower = StirringRatio * _s.RestPower;
        for (var i = 0; i < run.Length; i++)
        {
            ref var hop = ref run[i];
            var count = hop.Length;
            var power = HopPower.Of(clean, count);
            var perSample = 1.0 / count;
            var meanSquare = power.Squares * perSample;
            hop.Power = meanSquare;
            hop.RoundedPower = (float)meanSquare;
            hop.StepPower = power.StepSquares * perSample;
            stirring |= (meanSquare > stirringPower ? 1 : 0) << (i + 1);
            blockSquares += power.Squares;
            clean = clean[count..];
        }

        _s.BlockSquares = blockSquares;
        _s.IsStirring = stirring >> run.Length != 0;
        return stirring & ((1 << run.Length) - 1);
    }

    /// <summary>
    /// Draws a straight line across each run of bad samples, so that the filters meet no step. A filter that starts afresh is
    /// told that the signal has always stood at the hop's mean.
    /// </summary>
    private float[] Bridge(in RawHop raw, int badCount)
    {
        var samples = raw.Known;
        var bad = Artifacts.Bad[..raw.Length];
        var before = _s.IsRunning ? _s.LastInput : samples[badCount == 0 ? 0 : bad.IndexOf(false)];
        var sum = 0.0;
        for (var i = 0; i < raw.Length; i++)
        {
            var distance = badCount == 0 ? 0 : bad[i..].IndexOf(false);
            before = distance < 0 ? before : distance == 0 ? samples[i] : before + ((samples[i + distance] - before) / (distance + 1));
            _bridged[i + 1] = before;
            sum += before;
        }

        _bridged[0] = _s.IsRunning ? _s.LastInput : (float)(sum / raw.Length);
        return _bridged;
    }

    private struct State
    {
        public double BlockSquares;
        public double RestPower;
        public int BlockSamples;
        public int SettlingHops;
        public float LastInput;
        public HumGuard Guard;
        public bool IsRunning;
        public bool IsBlockBroken;

        /// <summary>The last hop was well above rest.</summary>
        public bool IsStirring;
    }
}
