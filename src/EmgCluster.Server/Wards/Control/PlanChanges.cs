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
        plan = plan.WithExercise(request);
        var settings = request.Settings is { } given ? AnalysisJson.ReadSettings(given.GetRawText(), plan.Settings)
            : request.Has(nameof(request.Settings)) ? AnalysisSettings.Default
            : plan.Settings;
        return (plan with { Settings = settings }).WithTargets();
    }

    /// <summary>
    /// A prescription's targets replace those of the settings. A programme has its own for each step, so the settings then have none.
    /// </summary>
    public static SessionPlan WithTargets(this SessionPlan plan) =>
        plan is { Prescription: null, Programme: null }
            ? plan
            : plan with
            {
                Settings = plan.Settings with
                {
                    TargetMvcPercent = plan.Prescription?.MvcPercent,
                    TargetSeconds = plan.Prescription?.HoldSeconds,
                },
            };

    /// <summary>
    /// Whether an ended session may take this plan in place of <paramref name="ended"/>.
    /// An upload had no plan, so it may be given targets afterwards.
    /// </summary>
    public static bool MayReplace(this SessionPlan plan, SessionPlan ended)
    {
        var isUpload = ended.Devices.Any(UploadSource.IsDevice);
        var settings = isUpload
            ? plan.Settings with
            {
                TargetMvcPercent = ended.Settings.TargetMvcPercent,
                TargetSeconds = ended.Settings.TargetSeconds,
            }
            : plan.Settings;
        bool HasSameMvc(ChannelSetup setup) =>
            plan.SetupOf(setup.Device, setup.Channel).EnteredMvc == ended.SetupOf(setup.Device, setup.Channel).EnteredMvc;

        return plan.Devices.SequenceEqual(ended.Devices)
            && AnalysisJson.Serialize(settings) == AnalysisJson.Serialize(ended.Settings)
            && StoredJson.Write(plan.Programme) == StoredJson.Write(ended.Programme)
            && (isUpload || (plan.Prescription == ended.Prescription && plan.Channels.Concat(ended.Channels).All(HasSameMvc)));
    }

    public static SessionPlan WithDevices(this SessionPlan plan, IReadOnlyList<string> devices)
    {
        Require.That(devices.Count > 0, "A session needs a device. Give devices, or a bed that has one.");
        Require.That(devices.Count <= MostDevices, $"A session takes at most {MostDevices} devices.");
        return plan with { Devices = [.. devices.Select(device => Text.Id("device", device)).Distinct()] };
    }

    /// <summary>A session has a prescription or a programme. Giving one takes the other away.</summary>
    private static SessionPlan WithExercise(this SessionPlan plan, SessionRequest request)
    {
        var programme = request.Programme is { } json ? ProgrammeJson.Read(json.GetRawText()) : null;
        var prescription = request.Prescription?.Checked();
        Require.That(
            programme is null || prescription is null,
            "Give a prescription or a programme, not both. A programme's repetitions step does what a prescription does.");
        var hadTargets = plan is not { Prescription: null, Programme: null };
        plan = plan with
        {
            Prescription = request.Has(nameof(request.Prescription)) || programme is not null ? prescription : plan.Prescription,
            Programme = request.Has(nameof(request.Programme)) || prescription is not null ? programme : plan.Programme,
        };
        return hadTargets
            ? plan with
            {
                Settings = plan.Settings with { TargetMvcPercent = AnalysisSettings.Default.TargetMvcPercent, TargetSeconds = null },
            }
            : plan;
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
            Require.That(
                plan.Devices.Contains(setup.Device),
                $"Channel {setup.Channel} is on {setup.Device}, which is not one of the session's devices.");
            var earlier = plan.SetupOf(setup.Device, setup.Channel);
            setup = setup with { Calibration = earlier.Calibration, UseEarlierMvc = setup.UseEarlierMvc ?? earlier.UseEarlierMvc };
            Require.That(
                listed.TryAdd((setup.Device, setup.Channel), setup),
                $"Channel {setup.Channel} of {setup.Device} is listed twice.");
        }

        foreach (var earlier in plan.Channels.Where(setup => setup.Calibration is not null || !plan.Devices.Contains(setup.Device)))
        {
            var kept = plan.Devices.Contains(earlier.Device)
                ? new ChannelSetup(earlier.Device, earlier.Channel) { Calibration = earlier.Calibration }
                : earlier;
            listed.TryAdd((earlier.Device, earlier.Channel), kept);
        }

        return plan with { Channels = [.. listed.Values] };
    }
}
