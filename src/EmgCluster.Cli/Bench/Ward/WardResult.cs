namespace EmgCluster.Cli.Bench.Ward;

/// <summary>
/// What <c>emg bench ward</c> prints. Processor time is in percent of one core; the server's figures are summed over its silos.
/// </summary>
internal sealed record WardResult(
    int Beds,
    int Channels,
    double Rate,
    double Seconds,
    double WarmUpSeconds,
    int Silos,
    string Database,
    int Cores)
{
    /// <summary>From when a frame's last sample was due until a subscriber had its result.</summary>
    public double MedianLatencyMs { get; init; }

    public double P99LatencyMs { get; init; }

    public double MaxLatencyMs { get; init; }

    /// <summary>From the same moment until its gateway heard that it is on disk.</summary>
    public double MedianAckMs { get; init; }

    public double P99AckMs { get; init; }

    public long SentSamples { get; init; }

    /// <summary>Those sent, less those that the database holds at the end.</summary>
    public long LostSamples { get; init; }

    public double CpuPercent { get; init; }

    public double IdleCpuPercent { get; init; }

    public double GeneratorCpuPercent { get; init; }

    /// <summary>The highest resident memory.</summary>
    public double MemoryMb { get; init; }

    /// <summary>For each tenth of the run, to show any growth.</summary>
    public required IReadOnlyList<double> MemoryMbOverTime { get; init; }

    public required IReadOnlyList<double> CpuPercentOverTime { get; init; }

    /// <summary>The whole database, with results and indexes.</summary>
    public double StoredBytesPerSample { get; init; }

    /// <summary>One count of the simulated converters; 0 for unrounded floats.</summary>
    public double StepMicrovolts { get; init; }

    /// <summary>A programme ran on every bed.</summary>
    public bool Programme { get; init; }

    /// <summary>For each tenth of the run, to tell a stall from a ward that is too large.</summary>
    public required IReadOnlyList<double> P99LatencyMsOverTime { get; init; }
}
