using EmgCluster.Analysis.Filtering.Mains;

namespace EmgCluster.Analysis.Quality;

/// <summary>
/// Tells when hum is too heavy and unsteady to be removed, as from a loose electrode. What the canceller leaves of it would
/// pass for a contraction.
/// </summary>
internal struct HumGuard
{
    /// <summary>What is left matters when it has this many times the resting power.</summary>
    private const double Matters = 4;

    /// <summary>For this many blocks after an episode, one block of hum is enough to begin another.</summary>
    private const int WaryBlocks = 20;

    private int _waryBlocks;
    private int _steadyBlocks;

    public bool IsHeavy { get; private set; }

    public void Update(in HumReport block, double restPower)
    {
        var isSteady = block.LeftOnLines < 0.01 * block.Removed;
        _steadyBlocks = isSteady ? Math.Min(_steadyBlocks + 1, 3) : 0;
        var isUnsteadyHum = _waryBlocks > 0 && block.InputShare > 0.55 && (IsHeavy ? _steadyBlocks < 3 : block.LeftOnLines > 0.55 * block.Power);
        IsHeavy = restPower > 0 && block.Power > Matters * restPower && (block.Coherence > 0.55 || isUnsteadyHum);
        _waryBlocks = IsHeavy ? WaryBlocks : Math.Max(_waryBlocks - 1, 0);
    }
}
