namespace EmgCluster.Recordings.Simulation;

/// <summary>What goes wrong with a simulated sensor.</summary>
public enum SimulatedFaultKind
{
    /// <summary>Lost packets, filled with the negative rail.</summary>
    Dropout,

    /// <summary>Lost samples, given as NaN.</summary>
    Gap,

    /// <summary>The muscle is gone, and the open input picks up heavy hum on a wandering baseline.</summary>
    ElectrodeOff,

    /// <summary>A constant value, as from an unplugged lead.</summary>
    FlatLine,
}

/// <summary>A fault over a half-open span. An infinite end is a fault that nobody mends.</summary>
public readonly record struct SimulatedFault(SimulatedFaultKind Kind, double StartSeconds, double EndSeconds);
