namespace EmgCluster.Cli.Bench.Kernel;

/// <summary>Something to time. Each function does a fixed amount of work, and returns how many samples that covered.</summary>
/// <param name="RunScalar">The same work done by the scalar twin, where there is one.</param>
internal sealed record Workload(string Name, Func<long> Run, Func<long>? RunScalar = null);
