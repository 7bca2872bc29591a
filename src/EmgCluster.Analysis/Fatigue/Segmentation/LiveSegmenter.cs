using System.Runtime.CompilerServices;
using EmgCluster.Analysis.Pipeline;

namespace EmgCluster.Analysis.Fatigue;

/// <summary>
/// Cuts activity into efforts as it arrives. An effort ends where the detector sees rest, or at a valley of the smoothed envelope,
/// so a muscle need not rest between repetitions. One that goes on and on is a hold, and is given out in windows.
/// Every rule compares levels with each other, never with a constant.
/// </summary>
internal sealed class LiveSegmenter
{
    public const double WindowSeconds = 2;

    private const int WindowTicks = (int)(WindowSeconds * Tick.PerSecond);
    private const int WindowsInAHold = 6;
    private const int FewestTicks = 5;
    private const int SmoothingTicks = 9;

    // A level smoothed over 450 ms wanders by about a tenth in a steady hold, so it seldom halves and then regains this much by chance.
    private const float DipShare = 0.5f;
    private const float RiseFactor = 1.6f;
    private const float BottomFactor = 1.15f;

    /// <summary>The effort under way, as far as it is certain.</summary>
    private readonly Stretch _body = new();

    /// <summary>The same, since the last window ended.</summary>
    private readonly Stretch _window = new();

    /// <summary>What has come since the bottom of a dip, and may belong to this effort or the next.</summary>
    private readonly Stretch _tail = new();

    private State _state;

    public Passband? Band { get; set; }

    /// <summary>Finished efforts, in order, for the caller to take.</summary>
    public Queue<Effort> Finished { get; } = new();

    public void Add(in ShortTimeSpectrum spectrum) => _tail.Add(spectrum.Power, spectrum.BinHz);

    /// <summary>Judges the tick in the middle of the smoothing window. That delay is also about the one with which spectra arrive.</summary>
    public void Add(in Tick tick)
    {
        Span<Tick> recent = _state.Recent;
        recent[1..].CopyTo(recent);
        recent[^1] = tick.Masked ? tick with { Amplitude = _state.Level } : tick;

        var (sum, awake) = (0f, false);
        for (var i = 0; i < recent.Length; i++)
        {
            sum += recent[i].Amplitude;
            awake |= i > SmoothingTicks / 2 && recent[i].State != ContractionState.Rest;
        }

        _state.Level = sum / SmoothingTicks;
        var middle = recent[SmoothingTicks / 2];
        if (middle.State == ContractionState.Rest)
        {
            Rest(keepSpectra: awake);
            return;
        }

        _tail.Add(middle, _state.Level);
        if (_state.Open)
        {
            Follow(_state.Level);
        }
        else
        {
            AwaitRise(_state.Level);
        }
    }

    /// <summary>Finishes whatever is open, at the end of the stream or before a long gap.</summary>
    public void Flush()
    {
        for (var i = 0; i < SmoothingTicks; i++)
        {
            Add(default(Tick));
        }
    }

    public void Save(StateWriter writer)
    {
        writer.Write(_state);
        _body.Save(writer);
        _window.Save(writer);
        _tail.Save(writer);
    }

    public void Restore(StateReader reader)
    {
        _state = reader.Read<State>();
        _body.Restore(reader);
        _window.Restore(reader);
        _tail.Restore(reader);
    }

    private void Rest(bool keepSpectra)
    {
        if (_state.Open)
        {
            Commit();
            Close();
        }

        if (!keepSpectra || _tail.Ticks > 0)
        {
            _tail.Clear();
        }

        // After rest any activity is a rise.
        _state.Valley = 0;
    }

    private void AwaitRise(float level)
    {
        _state.Valley = Math.Min(_state.Valley, level);
        if (level >= RiseFactor * _state.Valley || ++_state.LullTicks >= WindowsInAHold * WindowTicks)
        {
            Open();
        }
        else if (level <= BottomFactor * _state.Valley)
        {
            _tail.Clear();
        }
    }

    private void Follow(float level)
    {
        _state.Valley = Math.Min(_state.Valley, level);
        var dipped = _state.Valley <= DipShare * _state.Peak;
        if (dipped && level >= RiseFactor * _state.Valley)
        {
            Close();
            Open();
        }
        else if (!dipped || level <= BottomFactor * _state.Valley)
        {
            Commit();
            if (level < FatigueLimits.MinorShare * _state.Peak)
            {
                Close();
            }
        }
        else if (_tail.Ticks >= WindowTicks)
        {
            // The level has settled, so that dip was no valley.
            _state.Valley = level;
            Commit();
        }
    }

    private void Open()
    {
        _state.Open = true;
        Commit();
    }

    private void Commit()
    {
        if (_tail.PeakLevel > _state.Peak)
        {
            (_state.Peak, _state.Valley) = (_tail.PeakLevel, _state.Level);
        }

        _body.Add(_tail);
        _window.Add(_tail);
        _tail.Clear();
        if (_window.Ticks >= WindowTicks)
        {
            EndWindow();
        }
    }

    private void EndWindow()
    {
        var window = _window.Measure(sustained: true, Band);
        if (_state.WindowCount < WindowsInAHold)
        {
            _state.Windows[_state.WindowCount++] = window;
            for (var i = 0; _state.IsHold && i < WindowsInAHold; i++)
            {
                Finished.Enqueue(_state.Windows[i]);
            }
        }
        else
        {
            Finished.Enqueue(window);
        }

        if (_state.IsHold)
        {
            // Dips are judged against the hold's recent level, or slow drift would count as one.
            (_state.Peak, _state.Valley) = ((float)window.MeanAmplitude, _state.Level);
            _body.Clear();
        }

        _window.Clear();
    }

    private void Close()
    {
        if (_body.Ticks >= (_state.IsHold ? WindowTicks / 2 : FewestTicks))
        {
            Finished.Enqueue(_body.Measure(_state.IsHold, Band));
        }

        _body.Clear();
        _window.Clear();
        (_state.Open, _state.Peak, _state.WindowCount, _state.LullTicks) = (false, 0, 0, 0);
    }

    private struct State
    {
        public RecentTicks Recent;

        /// <summary>The first windows of the effort, kept back until it proves to be a hold.</summary>
        public EarlyWindows Windows;
        public int WindowCount, LullTicks;
        public float Level, Peak;

        /// <summary>The lowest level since the peak.</summary>
        public float Valley;
        public bool Open;

        public readonly bool IsHold => WindowCount == WindowsInAHold;
    }

    [InlineArray(SmoothingTicks)]
    private struct RecentTicks
    {
        private Tick _first;
    }

    [InlineArray(WindowsInAHold)]
    private struct EarlyWindows
    {
        private Effort _first;
    }
}
