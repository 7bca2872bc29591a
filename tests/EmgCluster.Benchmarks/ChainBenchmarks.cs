using BenchmarkDotNet.Attributes;
using EmgCluster.Analysis;
using EmgCluster.Cli.Bench.Kernel;

namespace EmgCluster.Benchmarks;

/// <summary>One channel of the whole default chain at 2 kHz: a second of it in 40 ms frames, and its checkpoint.</summary>
public class ChainBenchmarks
{
    private const int RateHz = 2000;
    private const int Frame = 80;

    private readonly ChannelPipeline _pipeline = new(RateHz, AnalysisSettings.Default);
    private readonly IdleSink _sink = new();
    private float[] _signal = [];
    private byte[] _state = [];

    [Params(0, 50)]
    public int HumMicrovolts { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        _signal = ChainWorkloads.Exercise(RateHz, HumMicrovolts);
        _pipeline.Process(_signal, _sink);
        _state = _pipeline.Save();
    }

    [Benchmark]
    public void OneSecond()
    {
        for (var frame = 0; frame < RateHz / Frame; frame++)
        {
            _pipeline.Process(_signal.AsSpan((int)(_pipeline.Position % _signal.Length), Frame), _sink);
        }
    }

    [Benchmark]
    public byte[] Save() => _pipeline.Save();

    [Benchmark]
    public ChannelPipeline Restore() => ChannelPipeline.Restore(_state, AnalysisSettings.Default);
}
