using System.Runtime.CompilerServices;
using EmgCluster.Analysis;
using EmgCluster.Analysis.Lab;
using EmgCluster.Recordings;

namespace EmgCluster.Reports.Html;

/// <summary>
/// A channel's signal, envelope and threshold, thinned to the columns of a plot, so that its size does not depend on the channel's length.
/// </summary>
internal sealed class ChannelTrace : IPipelineSink
{
    private const int MostColumns = 900;

    private readonly Column[] _columns;
    private readonly long _columnSamples;
    private long _position;

    public ChannelTrace(ChannelInfo channel)
    {
        Channel = channel;
        Spectrum = new SpectrumTrace(channel);
        _columnSamples = Math.Max(1, (channel.SampleCount + MostColumns - 1) / MostColumns);
        _columns = new Column[(channel.SampleCount + _columnSamples - 1) / _columnSamples];
        Array.Fill(_columns, new Column(float.PositiveInfinity, float.NegativeInfinity, float.NaN, float.NaN, false));
    }

    public ChannelInfo Channel { get; }

    public SpectrumTrace Spectrum { get; }

    public double ColumnSeconds => _columnSamples / Channel.Rate;

    /// <summary>The lowest and highest sample of each column; not finite in a gap.</summary>
    public IEnumerable<(double X, double Low, double High)> Signal =>
        _columns.Select((column, i) => (Seconds(i), (double)column.Low, (double)column.High));

    /// <summary>The highest value in each column; NaN where all of it was masked.</summary>
    public IEnumerable<(double X, double Y)> Envelope => Readings(column => column.Envelope);

    public IEnumerable<(double X, double Y)> Threshold => Readings(column => column.Threshold);

    /// <summary>Traces a channel that went through the zero-phase chain.</summary>
    public static ChannelTrace Of(ChannelInfo channel, ProcessedSignal signal)
    {
        var trace = new ChannelTrace(channel);
        trace.Add(signal.Filtered);
        for (var i = 0; i < trace._columns.Length; i++)
        {
            var start = (int)(i * trace._columnSamples);
            var envelope = signal.Envelope.Slice(start, (int)Math.Min(trace._columnSamples, channel.SampleCount - start));
            trace._columns[i].Envelope = (float)Series.Highest(envelope);
            trace._columns[i].HasReading = true;
        }

        return trace;
    }

    /// <summary>Analyses a recording, and traces each channel of the report.</summary>
    /// <param name="channels">The choices that <paramref name="analysis"/> makes.</param>
    public static (AnalysisReport Report, IReadOnlyList<ChannelTrace> Traces) Analyze(
        Recording source,
        RecordingAnalysis analysis,
        IReadOnlyList<string>? channels,
        CancellationToken cancellation)
    {
        using var selected = ChannelSelection.Select(source, channels);
        var traces = selected.Channels.Select(channel => new ChannelTrace(channel)).ToList();
        var report = analysis(source, traces, cancellation);
        foreach (var block in selected.ReadAll())
        {
            cancellation.ThrowIfCancellationRequested();
            for (var i = 0; i < traces.Count; i++)
            {
                traces[i].Add(block[i]);
            }
        }

        return (report, traces);
    }

    public void OnFinding(Finding finding)
    {
    }

    public void OnReading(in Reading reading)
    {
        ref var column = ref _columns[Math.Clamp((reading.Position - 1) / _columnSamples, 0, _columns.Length - 1)];
        column.HasReading = true;
        if (!reading.Masked)
        {
            column.Envelope = float.MaxNumber(column.Envelope, reading.Envelope);
            column.Threshold = reading.Threshold > 0 ? reading.Threshold : column.Threshold;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<float> samples)
    {
        Spectrum.Add(samples);
        while (!samples.IsEmpty)
        {
            var count = (int)Math.Min(samples.Length, _columnSamples - (_position % _columnSamples));
            ref var column = ref _columns[_position / _columnSamples];
            var (low, high) = (column.Low, column.High);
            foreach (var sample in samples[..count])
            {
                low = sample < low ? sample : low;
                high = sample > high ? sample : high;
            }

            column.Low = low;
            column.High = high;
            _position += count;
            samples = samples[count..];
        }
    }

    private double Seconds(int column) => (column + 0.5) * ColumnSeconds;

    private IEnumerable<(double X, double Y)> Readings(Func<Column, float> value) =>
        _columns.Index().Where(column => column.Item.HasReading).Select(column => (Seconds(column.Index), (double)value(column.Item)));

    private record struct Column(float Low, float High, float Envelope, float Threshold, bool HasReading);
}
