using EmgCluster.Analysis;
using EmgCluster.Contracts;
using EmgCluster.Grains.Sessions;
using EmgCluster.Storage;
using EmgCluster.Storage.Wards;

namespace EmgCluster.Grains.Alerts;

/// <summary>When an alert is raised and when it clears. Each is an event, stored in one write with its cause.</summary>
internal static class SessionAlerts
{
    /// <summary>Follows a finding that has just been raised as <paramref name="cause"/>.</summary>
    public static void AlertOn(this Session session, SessionEvent cause, Finding finding)
    {
        if (finding is not (QualityChange or FatigueAlert or Repetition))
        {
            return;
        }

        var channel = session.Totals.Channel(cause.Track!.Value, cause.Channel!);
        var fatigue = session.Totals.Alerts.Find(AlertBoard.Fatigue, cause.Device!, cause.Channel);
        switch (finding)
        {
            case QualityChange:
                session.ReviewElectrode(channel, cause);
                break;
            case FatigueAlert alert when channel.InUse && !session.Totals.IsCalibration(cause.Track.Value, alert):
                session.Clear(fatigue);
                session.Raise(AlertBoard.Fatigue, cause with { Message = alert.Message });
                break;

            // Fatigue passes with rest, but must not pass unseen.
            case Repetition when fatigue?.AcknowledgedAt is not null && !channel.InAlertedSet:
                session.Clear(fatigue);
                break;
        }
    }

    /// <summary>Follows a new track or a change of plan, which can put a channel or a device in or out of use.</summary>
    public static void ReviewAlerts(this Session session)
    {
        session.ClearAlerts(alert => !session.Record.Plan.Devices.Contains(alert.Device));
        foreach (var channel in session.Record.ClosedAt is null ? session.Totals.LatestChannels : [])
        {
            session.ReviewElectrode(channel, session.Event(SessionEventTypes.AlertRaised) with { Device = channel.Key.Device, Channel = channel.Key.Name });
        }
    }

    public static void AlertSilent(this Session session, string device)
    {
        if (session.Totals.Alerts.Find(AlertBoard.DeviceSilent, device, null) is null)
        {
            var message = "Nothing is arriving from the device. Check that it is switched on, and that its gateway is running and on the network.";
            session.Raise(AlertBoard.DeviceSilent, session.Event(SessionEventTypes.AlertRaised) with { Device = device, Message = message });
        }
    }

    public static void ClearSilent(this Session session, string device) => session.Clear(session.Totals.Alerts.Find(AlertBoard.DeviceSilent, device, null));

    public static void ClearAlerts(this Session session, Func<SessionAlert, bool> chosen)
    {
        foreach (var alert in session.Totals.Alerts.Standing.Where(chosen))
        {
            session.Clear(alert);
        }
    }

    /// <summary>Does nothing for an alert that is acknowledged already, or no longer stands.</summary>
    public static void Acknowledge(this Session session, long id)
    {
        if (Array.Find(session.Totals.Alerts.Standing, alert => alert.Id == id) is { AcknowledgedAt: null } standing)
        {
            session.Tell(SessionEventTypes.AlertAcknowledged, standing);
        }
    }

    // An electrode that is off leaves the input dead, or open to the mains.
    private static void ReviewElectrode(this Session session, ChannelTotals channel, SessionEvent cause)
    {
        var standing = session.Totals.Alerts.Find(AlertBoard.ElectrodeOff, channel.Key.Device, channel.Key.Name);
        if (!channel.InUse || channel.Quality == SignalQuality.Good)
        {
            session.Clear(standing);
        }
        else if (standing is null && channel.Quality is SignalQuality.Flat or SignalQuality.Hum)
        {
            session.Raise(AlertBoard.ElectrodeOff, cause with { Message = $"An electrode may be off. {QualityRules.Advice(channel.Quality)}" });
        }
    }

    private static void Raise(this Session session, string kind, SessionEvent about)
    {
        if (!about.Device!.StartsWith(DeviceStore.UploadPrefix, StringComparison.Ordinal))
        {
            session.Raise(about with { Type = SessionEventTypes.AlertRaised, Detail = StoredJson.Write(new AlertDetail(session.Record.LastEvent + 1, kind)) });
        }
    }

    private static void Clear(this Session session, SessionAlert? alert)
    {
        if (alert is not null)
        {
            session.Tell(SessionEventTypes.AlertCleared, alert);
        }
    }

    private static void Tell(this Session session, string type, SessionAlert alert) =>
        session.Raise(session.Event(type) with { Device = alert.Device, Channel = alert.Channel, Detail = StoredJson.Write(new AlertDetail(alert.Id, alert.Kind)) });
}
