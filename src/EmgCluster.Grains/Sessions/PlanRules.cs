using EmgCluster.Analysis;
using EmgCluster.Storage.Sessions;

namespace EmgCluster.Grains.Sessions;

/// <summary>Whether a plan's settings can run live.</summary>
internal static class PlanRules
{
    /// <exception cref="RefusalException">They cannot, at all or on one of these tracks.</exception>
    public static void Check(SessionPlan plan, IEnumerable<Track> tracks)
    {
        var faults = plan.Devices.Select(device => FaultIn(plan.SettingsFor(device), null))
            .Concat(tracks.Where(track => track.IsOpen).Select(track => FaultIn(plan.SettingsFor(track.Device), track.Format)));
        if (faults.FirstOrDefault(fault => fault is not null) is { } first)
        {
            throw new RefusalException(Refusal.Invalid, first);
        }
    }

    /// <summary>Why the settings cannot run live, on a track of this format if one is given; null if they can.</summary>
    public static string? FaultIn(AnalysisSettings settings, TrackFormat? format)
    {
        try
        {
            settings.ValidateLive();
            foreach (var channel in ReferenceEquals(settings, AnalysisSettings.Default) ? [] : format?.Channels ?? [])
            {
                _ = new ChannelPipeline(format!.Rate, settings.ForChannel(channel));
            }

            return null;
        }
        catch (AnalysisException fault)
        {
            return fault.Message;
        }
    }
}
