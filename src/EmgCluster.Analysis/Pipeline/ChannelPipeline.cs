using EmgCluster.Analysis.Detection;
using EmgCluster.Analysis.Pipeline;
using static System.FormattableString;

namespace EmgCluster.Analysis;

/// <summary>
/// The live analysis of one channel. The same samples give the same results, however they are cut into blocks and wherever the
/// pipeline is saved and restored. One thread at a time may use it.
/// </summary>
public sealed class ChannelPipeline
{
    /// <summary>Up to this index, a double still tells where each hop begins.</summary>
    private const long LastPosition = 1L << 50;

    private static readonly float[] Lost = [.. Enumerable.Repeat(float.NaN, 256)];

    private readonly HopClock _clock;
    private readonly InputBuffer _input;
    private readonly LiveChain _chain;

    /// <exception cref="AnalysisException">The rate is out of range, or the settings cannot run live.</exception>
    public ChannelPipeline(double rateHz, AnalysisSettings settings)
        : this(rateHz, settings, spans: null)
    {
    }

    private ChannelPipeline(double rateHz, AnalysisSettings settings, IEnumerable<SampleSpan>? spans)
    {
        RequireRate(rateHz);
        if (spans is null)
        {
            settings.ValidateLive();
        }

        _clock = new HopClock(rateHz);
        _input = new InputBuffer(_clock);
        _chain = new LiveChain(_clock, settings, spans);
    }

    public double RateHz => _clock.RateHz;

    /// <summary>How many samples have been taken or skipped.</summary>
    public long Position => _input.Position;

    /// <summary>
    /// The last reading. It trails <see cref="Position"/> by about 10 to 20 ms, since artifacts are found by looking ahead.
    /// </summary>
    public Reading Latest => _chain.Latest;

    /// <summary>Carries on from <see cref="Save"/>, given the settings that were in force then.</summary>
    /// <exception cref="AnalysisException">The state is damaged, or of another version.</exception>
    public static ChannelPipeline Restore(ReadOnlySpan<byte> state, AnalysisSettings settings)
    {
        var reader = new StateReader(state);
        var pipeline = new ChannelPipeline(reader.Read<double>(), settings);
        pipeline._input.Restore(reader);
        pipeline._chain.Restore(reader);
        reader.ExpectEnd();
        return pipeline;
    }

    /// <summary>Takes the next samples. NaN is a lost sample, and so is anything infinite or beyond ±10¹⁵.</summary>
    public void Process(ReadOnlySpan<float> samples, IPipelineSink sink)
    {
        // Among thousands of channels, a pipeline has left the cache between two frames. Its lines come far sooner together than in turn.
        var soonest = Math.Min(samples.Length, HopRun.MostHops * _clock.LongestHop);
        _chain.Prefetch(soonest);
        _input.Prefetch(soonest);
        var mayRunAhead = sink is IPassiveSink;
        while (!samples.IsEmpty)
        {
            samples = samples[_input.Add(samples, mayRunAhead ? _chain.HopsLeftInBlock : 1)..];
            while (_input.HasHop)
            {
                _chain.Step(_input, sink);
            }
        }
    }

    /// <summary>
    /// Has the same findings as <paramref name="count"/> lost samples, but gives readings for the first few seconds only.
    /// </summary>
    /// <exception cref="AnalysisException">The count is negative, or leads past index 2⁵⁰.</exception>
    public void Skip(long count, IPipelineSink sink)
    {
        if (count < 0 || count > LastPosition - Position)
        {
            throw new AnalysisException(
                Invariant($"{count} samples cannot be skipped from index {Position}. Indexes run from 0 to {LastPosition}."));
        }

        // The pending samples must have been replaced by lost ones before the chain's sleep can be trusted.
        var walked = Math.Min(count, (LiveChain.HopsUntilDormant + 4L) * _clock.HopCapacity);
        for (var left = (int)walked; left > 0; left -= Lost.Length)
        {
            Process(Lost.AsSpan(0, Math.Min(left, Lost.Length)), sink);
        }

        if (count > walked)
        {
            _chain.PassLost(_input.PassLost(count - walked));
        }
    }

    /// <summary>Applies new settings from the next reading on. A contraction under way stays open.</summary>
    /// <exception cref="AnalysisException">The settings cannot run live; the old ones stay in force.</exception>
    public void Reconfigure(AnalysisSettings settings)
    {
        settings.ValidateLive();
        ThresholdDetector.RequireReference(settings);
        _chain.Reconfigure(settings);
    }

    /// <summary>Ends the stream, and reports whatever was still open.</summary>
    public void Complete(IPipelineSink sink)
    {
        while (_input.Pending > 0)
        {
            _chain.Step(_input, sink);
        }

        _chain.Complete(Position, sink);
    }

    /// <summary>The whole state: a few kilobytes, however old the stream is.</summary>
    public byte[] Save()
    {
        var writer = new StateWriter();
        writer.Write(RateHz);
        _input.Save(writer);
        _chain.Save(writer);
        return writer.Finish();
    }

    internal static void RequireRate(double rateHz)
    {
        // A rate that was measured from time stamps lies a little to either side of the nominal one.
        if (!(rateHz is >= 195 and <= 10_250))
        {
            throw new AnalysisException(Invariant($"A rate of {rateHz} Hz cannot be analysed. EMG needs 200 Hz to 10 kHz."));
        }
    }

    /// <summary>A pipeline that is told where the contractions are: in order, and not overlapping. It cannot be saved.</summary>
    internal static ChannelPipeline ForSpans(double rateHz, AnalysisSettings settings, IEnumerable<SampleSpan> spans) =>
        new(rateHz, settings, spans);

    internal void Attach(PipelineStage stage) => _chain.Stages.Attach(stage);
}
