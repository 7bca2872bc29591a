using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;

namespace EmgCluster.Protocol.Wire;

/// <summary>Collects a frame's fields as a reader meets them, in any order, and keeps the last frame's names for the next.</summary>
internal sealed class FrameBuilder(ArrayPool<float>? pool)
{
    private readonly List<string> _channels = [];
    private readonly List<string?> _units = [];
    private readonly List<string> _envelopes = [];
    private string[] _lastEnvelopes = [];
    private string? _lastStream;
    private string[] _lastChannels = [];
    private string?[] _lastUnits = [];
    private double[] _lastScales = [];
    private float[] _samples = [];
    private FrameTiming _timing;

    public string? Stream { get; private set; }

    public long First { get; set; }

    public double Rate { get; set; }

    public bool Resends { get; set; }

    public bool End { get; set; }

    public DateTimeOffset? StartedAt { get; set; }

    public ref FrameTiming Timing => ref _timing;

    public int ChannelCount => _channels.Count;

    public void Reset()
    {
        Stream = null;
        First = 0;
        Rate = 0;
        Resends = false;
        End = false;
        StartedAt = null;
        _samples = [];
        _timing = default;
        _channels.Clear();
        _units.Clear();
        _envelopes.Clear();
    }

    public void SetStream(ReadOnlySpan<byte> name)
    {
        FrameRules.CheckStream(name);
        Stream = _lastStream = Reuse(name, _lastStream);
    }

    public void AddChannel(ReadOnlySpan<byte> name)
    {
        FrameRules.CheckChannelCount(_channels.Count + 1);
        FrameRules.CheckChannel(name);
        _channels.Add(Reuse(name, _channels.Count < _lastChannels.Length ? _lastChannels[_channels.Count] : null));
    }

    public void AddUnit(ReadOnlySpan<byte> unit)
    {
        FrameRules.CheckChannelCount(_units.Count + 1);
        FrameRules.CheckUnit(unit);
        _units.Add(unit.IsEmpty ? null : Reuse(unit, _units.Count < _lastUnits.Length ? _lastUnits[_units.Count] : null));
    }

    public void AddEnvelope(ReadOnlySpan<byte> name)
    {
        FrameRules.CheckChannelCount(_envelopes.Count + 1);
        FrameRules.CheckChannel(name);
        _envelopes.Add(Reuse(name, _envelopes.Count < _lastEnvelopes.Length ? _lastEnvelopes[_envelopes.Count] : null));
    }

    /// <summary>Checks all but the samples.</summary>
    public void CheckDescription()
    {
        if (Stream is null)
        {
            FrameRules.CheckStream([]);
        }

        if (_channels.Count == 0 || !Same(_channels, _lastChannels))
        {
            FrameRules.CheckChannels(_channels);
            _lastChannels = [.. _channels];
        }

        FrameRules.CheckUnitCount(_units.Count, _channels.Count);
        while (_units.Count < _channels.Count)
        {
            _units.Add(_units.Count == 0 ? null : _units[0]);
        }

        if (!Same(_units, _lastUnits))
        {
            _lastUnits = [.. _units];
        }

        _lastEnvelopes = Same(_envelopes, _lastEnvelopes) ? _lastEnvelopes : [.. _envelopes];
        FrameRules.CheckRate(Rate);
        _timing.Check();
    }

    /// <summary>Makes the frame, and the room into which the reader then puts its <paramref name="total"/> samples.</summary>
    public Frame Build(int total, out Span<float> samples, ReadOnlyMemory<double> scales = default)
    {
        FrameRules.CheckSamples(First, total, ChannelCount, Rate, End);
        _samples = total == 0 ? [] : pool?.Rent(total) ?? GC.AllocateUninitializedArray<float>(total);
        samples = _samples.AsSpan(0, total);
        return new Frame
        {
            Stream = Stream!,
            First = First,
            Rate = Rate,
            Channels = _lastChannels,
            Units = _lastUnits,
            Envelopes = _lastEnvelopes,
            Samples = _samples.AsMemory(0, total),
            Scales = scales,
            Resends = Resends,
            End = End,
            StartedAt = StartedAt,
            AgeSeconds = _timing.AgeSeconds,
            AgeIsMinimum = _timing.AgeIsMinimum,
            ClockSeconds = _timing.ClockSeconds,
            ClockId = _timing.ClockId,
        };
    }

    /// <summary>One scale for each channel, from none, one for all, or one for each.</summary>
    public double[] ScalesOf(ReadOnlySpan<double> given)
    {
        FrameRules.CheckScales(given, ChannelCount);
        Span<double> scales = stackalloc double[ChannelCount];
        for (var channel = 0; channel < scales.Length; channel++)
        {
            scales[channel] = Counts.ScaleOf(given, channel);
        }

        if (!scales.SequenceEqual(_lastScales))
        {
            _lastScales = scales.ToArray();
        }

        return _lastScales;
    }

    public void Abandon()
    {
        if (_samples.Length > 0)
        {
            pool?.Return(_samples);
        }
    }

    private static bool Same<T>(List<T> names, T[] last) =>
        CollectionsMarshal.AsSpan(names).SequenceEqual(last, EqualityComparer<T>.Default);

    private static string Reuse(ReadOnlySpan<byte> utf8, string? last) =>
        last is not null && Ascii.Equals(utf8, last) ? last : Encoding.UTF8.GetString(utf8);
}
