using Orleans.Runtime.Placement;

namespace EmgCluster.Grains.Sessions;

/// <summary>Keeps a session beside its device, so that samples cross no network on their way to the database.</summary>
internal static class SessionPlacement
{
    /// <summary>Moves the grain to the silo from which a commit came, unless several devices feed it and may pull it different ways.</summary>
    public static void Follow(this IGrainBase grain, Session session, SiloAddress? device)
    {
        if (device?.Equals(grain.GrainContext.Address.SiloAddress) == false && session.Tracks.Where(track => track.IsOpen).DistinctBy(track => track.Device).Count() == 1)
        {
            RequestContext.Set(IPlacementDirector.PlacementHintKey, device);
            grain.MigrateOnIdle();
            RequestContext.Remove(IPlacementDirector.PlacementHintKey);
        }
    }
}
