using EmgCluster.Analysis;
using EmgCluster.Protocol;
using EmgCluster.Server.Api;
using EmgCluster.Storage.Sessions;

namespace EmgCluster.Server.Wards.Control;

/// <summary>Lays a request over a plan.</summary>
internal static class PlanChanges
{
    private const int MostDevices = 16;

    public static SessionPlan With(this SessionPlan plan, SessionRequest request)
    {
        plan = request.Has(nameof(request.Devices)) ? plan.WithDevices(request.Devices ?? []) : plan;
        plan = request.Has(nameof(request.Channels)) ? plan.WithChannels(request.Channels ?? []) : plan;
        if (request.Has(nameof(request.Prescription)))
        {
            var untargeted = plan.Prescription is null ? plan.Settings : plan.Settings with { TargetMvcPercent = AnalysisSettings.Default.TargetMvcPercent, TargetSeconds = null };
            plan = plan with { Prescription = request.Prescription?.Checked(), Settings = untargeted };
        }

        var settings = request.Settings is { } given ? AnalysisJson.ReadSettings(given.GetRawText(), plan.Settings)
            : request.Has(nameof(request.Settings)) ? AnalysisSettings.Default
            : plan.Settings;
        return plan with { Settings = plan.Prescription is { } prescription ? settings with { TargetMvcPercent = prescription.MvcPercent, TargetSeconds = prescription.HoldSeconds } : settings };
    }

    /// <summary>Whether every contraction is found and judged as it is under <paramref name="other"/>.</summary>
    public static bool JudgesLike(this SessionPlan plan, SessionPlan other) =>
        plan.Devices.SequenceEqual(other.Devices)
        && plan.Prescription == other.Prescription
        && AnalysisJson.Serialize(plan.Settings) == AnalysisJson.Serialize(other.Settings)
        && plan.Channels.Concat(other.Channels).All(setup => plan.SetupOf(setup.Device, setup.Channel).EnteredMvc == other.SetupOf(setup.Device, setup.Channel).EnteredMvc);

    public static SessionPlan WithDevices(this SessionPlan plan, IReadOnlyList<string> devices)
    {
        Require.That(devices.Count > 0, "A session needs a device. Give devices, or a bed that has one.");
        Require.That(devices.Count <= MostDevices, $"A session takes at most {MostDevices} devices.");
        return plan with { Devices = [.. devices.Select(device => Text.Id("device", device)).Distinct()] };
    }

    /// <summary>A channel keeps its calibration, listed or not, and so does everything of a device that has left the session.</summary>
    private static SessionPlan WithChannels(this SessionPlan plan, IReadOnlyList<ChannelRequest?> channels)
    {
        Require.That(channels.Count <= Limits.MaxChannels, $"A session names at most {Limits.MaxChannels} channels.");
        var listed = new OrderedDictionary<(string, string), ChannelSetup>();
        foreach (var channel in channels)
        {
            Require.That(channel is not null, "channels holds a null.");
            var setup = channel.Checked();
            Require.That(plan.Devices.Contains(setup.Device), $"Channel {setup.Channel} is on {setup.Device}, which is not one of the session's devices.");
            Require.That(listed.TryAdd((setup.Device, setup.Channel), setup with { Calibration = plan.SetupOf(setup.Device, setup.Channel).Calibration }), $"Channel {setup.Channel} of {setup.Device} is listed twice.");
        }

        foreach (var earlier in plan.Channels.Where(setup => setup.Calibration is not null || !plan.Devices.Contains(setup.Device)))
        {
            listed.TryAdd((earlier.Device, earlier.Channel), plan.Devices.Contains(earlier.Device) ? new(earlier.Device, earlier.Channel) { Calibration = earlier.Calibration } : earlier);
        }

        return plan with { Channels = [.. listed.Values] };
    }
}
