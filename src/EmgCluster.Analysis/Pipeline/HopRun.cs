using System.Runtime.CompilerServices;
using EmgCluster.Analysis.Filtering.Mains;

namespace EmgCluster.Analysis.Pipeline;

/// <summary>
/// Room for a run: neighbouring hops that go through each step of conditioning together. One hop's steps each wait for the one before,
/// and a processor can overlap those of several hops. Detection tells conditioning what it has learnt at the end of each block of the
/// <see cref="MainsCanceller"/>, so a run ends there at the latest, and its length changes no result.
/// </summary>
[InlineArray(MostHops)]
internal struct HopRun
{
    public const int MostHops = MainsCanceller.BlockHops;

    private HopSummary _first;
}
