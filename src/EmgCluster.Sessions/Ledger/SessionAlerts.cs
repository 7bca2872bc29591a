using EmgCluster.Sessions.Scoring;

namespace EmgCluster.Sessions.Ledger;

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

        var channel = session.Scores.Channel(cause.Track!.Value, cause.Channel!);
        var fatigue = session.Ledger.Alerts.Find(AlertBoard.Fatigue, cause.Device!, cause.Channel);
        switch (finding)
        {
            case QualityChange:
                session.ReviewElectrode(channel, cause);
                break;
            case FatigueAlert alert when session.Uses(channel) && channel.Fatigue.IsInExercise:
                session.Clear(fatigue);
                session.Raise(AlertBoard.Fatigue, cause with { Message = alert.Message });
                break;

            // Fatigue passes with rest, but must not pass unseen.
            case Repetition when fatigue?.AcknowledgedAt is not null && !channel.Fatigue.IsInAlertedSet:
                session.Clear(fatigue);
                break;
        }
    }

    /// <summary>Follows a new track or a change of plan, which can put a channel or a device in or out of use.</summary>
    public static void ReviewAlerts(this Session session)
    {
        session.ClearAlerts(alert => !session.Record.Plan.Devices.Contains(alert.Device));
        foreach (var channel in session.Record.ClosedAt is null ? session.Scores.LatestChannels : [])
        {
            session.ReviewElectrode(
                channel,
                session.Event(SessionEventTypes.AlertRaised) with { Device = channel.Id.Device, Channel = channel.Id.Channel });
        }
    }

    public static void AlertSilent(this Session session, string device) =>
        session.RaiseOnce(
            AlertBoard.DeviceSilent,
            device,
            "Nothing is arriving from the device. Check that it is switched on, and that its gateway is running and on the network.");

    /// <summary>Some of the device's samples were refused, or kept out of the session.</summary>
    public static void AlertFault(this Session session, string device, string message) =>
        session.RaiseOnce(AlertBoard.DeviceFault, device, message);

    public static void CallForHelp(this Session session)
    {
        session.RequireOpen();
        session.RaiseOnce(AlertBoard.Help, session.Record.Plan.Devices[0], "The person at this bed has asked for help.");
    }

    public static void ClearSilent(this Session session, string device) =>
        session.Clear(session.Ledger.Alerts.Find(AlertBoard.DeviceSilent, device, null));

    public static void ClearAlerts(this Session session, Func<SessionAlert, bool> chosen)
    {
        foreach (var alert in session.Ledger.Alerts.Standing.Where(chosen))
        {
            session.Clear(alert);
        }
    }

    /// <summary>Does nothing for an alert that is acknowledged already, or no longer stands.</summary>
    public static void Acknowledge(this Session session, long id)
    {
        if (Array.Find(session.Ledger.Alerts.Standing, alert => alert.Id == id) is { AcknowledgedAt: null } standing)
        {
            session.Tell(SessionEventTypes.AlertAcknowledged, standing);

            // No signal can show that these are over, so being seen ends them.
            session.Clear(standing.Kind is AlertBoard.Help or AlertBoard.DeviceFault ? standing : null);
        }
    }

    // An electrode that is off leaves the input dead, or open to the mains. One that is coming loose is noisy.
    private static void ReviewElectrode(this Session session, ChannelScore channel, SessionEvent cause)
    {
        var off = session.Ledger.Alerts.Find(AlertBoard.ElectrodeOff, channel.Id.Device, channel.Id.Channel);
        var noise = session.Ledger.Alerts.Find(AlertBoard.ElectrodeNoise, channel.Id.Device, channel.Id.Channel);
        if (!session.Uses(channel) || channel.Quality == SignalQuality.Good)
        {
            session.Clear(off);
            session.Clear(noise);
        }
        else if (off is null && channel.Quality is SignalQuality.Flat or SignalQuality.Hum)
        {
            session.Clear(noise);
            session.Raise(
                AlertBoard.ElectrodeOff,
                cause with { Message = $"An electrode may be off. {QualityRules.Advice(channel.Quality)}" });
        }
        else if ((off ?? noise) is null && channel.Quality == SignalQuality.Noisy)
        {
            session.Raise(AlertBoard.ElectrodeNoise, cause with { Message = QualityRules.Advice(channel.Quality) });
        }
    }

    private static bool Uses(this Session session, ChannelScore channel) =>
        session.Record.Plan.Uses(session.Record.Plan.SetupOf(channel.Id));

    private static void RaiseOnce(this Session session, string kind, string device, string message)
    {
        if (session.Record.ClosedAt is null && session.Ledger.Alerts.Find(kind, device, null) is null)
        {
            session.Raise(kind, session.Event(SessionEventTypes.AlertRaised) with { Device = device, Message = message });
        }
    }

    private static void Raise(this Session session, string kind, SessionEvent about)
    {
        if (session.Record.Plan.IsLive)
        {
            session.Raise(
                about with
                {
                    Type = SessionEventTypes.AlertRaised,
                    Detail = StoredJson.Write(new AlertDetail(session.Record.LastEvent + 1, kind)),
                });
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
        session.Raise(
            session.Event(type) with
            {
                Device = alert.Device,
                Channel = alert.Channel,
                Detail = StoredJson.Write(new AlertDetail(alert.Id, alert.Kind)),
            });
}
