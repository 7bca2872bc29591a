using System.Runtime.CompilerServices;

namespace EmgCluster.Analysis.Tracking;

/// <summary>
/// Steadies the tracker's level for a person to watch and be scored on. It averages over 200 ms, and starts afresh when the level
/// has doubled or halved for 60 ms, so it neither flutters in a hold nor lags behind a release.
/// </summary>
internal struct LevelSmoother
{
    /// <summary>
    /// A jump is believed after this long, and so shows this late. One large motor unit, or the silence after it, is over sooner.
    /// </summary>
    public const int JumpHops = 6;

    private const int MemoryHops = 20;

    /// <summary>A steady hold seldom strays this far from its mean.</summary>
    private const float JumpRatio = 2;

    /// <summary>The level stands through a loss of signal for as long as a contraction does.</summary>
    private const int LongestBlindHops = 50;

    private float _beforeJump;
    private float _jumpSum;

    /// <summary>How many hops in a row lay far above the level or, if negative, far below it.</summary>
    private int _jumpHops;
    private int _hops;
    private int _blindHops;

    public float Level { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(float level)
    {
        _blindHops = 0;
        _beforeJump = _jumpHops == 0 ? Level : _beforeJump;
        var ceiling = JumpRatio * _beforeJump;
        var direction = (level > ceiling ? 1 : 0) - (JumpRatio * level < _beforeJump ? 1 : 0);
        if (direction * _jumpHops <= 0)
        {
            _jumpHops = 0;
            _jumpSum = 0;
        }

        _jumpHops += direction;
        _jumpSum += level;
        if (_jumpHops == JumpHops || _jumpHops == -JumpHops)
        {
            Level = _jumpSum / JumpHops;
            _hops = JumpHops;
            _jumpHops = 0;
            return;
        }

        _hops = Math.Min(_hops + 1, MemoryHops);
        Level += (float.MinNative(level, ceiling) - Level) / _hops;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PassBlind()
    {
        _blindHops = Math.Min(_blindHops + 1, LongestBlindHops);
        Level = _blindHops < LongestBlindHops ? Level : 0;
    }
}
