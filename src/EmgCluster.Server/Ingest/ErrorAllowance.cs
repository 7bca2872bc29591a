namespace EmgCluster.Server.Ingest;

/// <summary>Lets twenty errors through at once, and then two a second.</summary>
internal sealed class ErrorAllowance(TimeProvider clock)
{
    private const double Burst = 20;
    private const double PerSecond = 2;

    private readonly Lock _lock = new();
    private double _left = Burst;
    private long _at = clock.GetTimestamp();

    public bool Take()
    {
        lock (_lock)
        {
            _left = Math.Min(Burst, _left + (PerSecond * clock.GetElapsedTime(_at).TotalSeconds));
            _at = clock.GetTimestamp();
            var allowed = _left >= 1;
            _left -= allowed ? 1 : 0;
            return allowed;
        }
    }
}
