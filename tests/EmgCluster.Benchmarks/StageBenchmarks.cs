using BenchmarkDotNet.Attributes;
using EmgCluster.Cli.Bench.Kernel;

namespace EmgCluster.Benchmarks;

/// <summary>Each vector kernel beside its scalar twin, over 40 s of one channel at 2 kHz.</summary>
public class StageBenchmarks
{
    private Workload _work = null!;

    public static IEnumerable<string> Stages => StageWorkloads.For(2000).Where(work => work.RunScalar is not null).Select(work => work.Name);

    [ParamsSource(nameof(Stages))]
    public string Stage { get; set; } = "";

    [GlobalSetup]
    public void Prepare() => _work = StageWorkloads.For(2000).First(work => work.Name == Stage);

    [Benchmark(Baseline = true)]
    public long Scalar() => _work.RunScalar!();

    [Benchmark]
    public long Vector() => _work.Run();
}
