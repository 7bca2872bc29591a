namespace EmgCluster.Analysis;

/// <summary>
/// A sink that never calls back into its pipeline, which may therefore filter several hops ahead of the reading that it gives.
/// Any other sink may save or reconfigure the pipeline at a reading, so its hops go one at a time, with the same results.
/// </summary>
internal interface IPassiveSink : IPipelineSink;
