using static System.FormattableString;

namespace EmgCluster.Gateway.Spooling;

internal enum LossCause
{
    SpoolFull,
    DiskFull,
    Damage,
}

/// <summary>
/// Unacknowledged samples that the spool no longer has: from <paramref name="First"/> up to, and not including, <paramref name="Next"/>.
/// </summary>
internal readonly record struct Loss(string Stream, double Rate, long First, long Next, LossCause Cause)
{
    public override string ToString()
    {
        var (cause, cure) = Cause switch
        {
            LossCause.SpoolFull => ("The spool is full", "Bring the cluster back, or raise --spool-limit."),
            LossCause.DiskFull => ("The spool's disk takes no more", "Free some space."),
            _ => ("A spool file is damaged", "Check the disk."),
        };
        var samples = Invariant($"samples {First} to {Next - 1} ({First / Rate:0.###} s to {Next / Rate:0.###} s)");
        return $"{cause}: gave up {samples} of stream {Stream}, which become a gap. {cure}";
    }
}
