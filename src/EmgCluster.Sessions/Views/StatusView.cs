using EmgCluster.Sessions.Scoring;

namespace EmgCluster.Sessions.Views;

/// <summary>A session's status: the totals of its report's channels, muscle by muscle, and what stands round them.</summary>
internal static class StatusView
{
    /// <summary>A live device's samples are on disk within this long.</summary>
    private const double OwedAfterSeconds = 2;

    public static SessionStatus Of(Session session)
    {
        var latest = session.Scores.LatestChannels.Select(score => score.Series).ToHashSet();
        var status = Around(
            session,
            [.. session.Scores.Series.Values.Select(scores => ChannelStatusView.Of(session, scores, latest.Contains(scores[0].Series)))]);
        var isOpen = session.Record.ClosedAt is null;
        return status with
        {
            Programme = session.Scores.Schedule is { } schedule ? session.Scores.Programme.Status(schedule) : null,
            Phase = isOpen ? PhaseNow(session) : null,
            Owed = isOpen && session.Record.Plan.IsLive ? Owed(session) : [],
        };
    }

    /// <summary>The status that these channels' totals make.</summary>
    public static SessionStatus Around(Session session, ChannelStatus[] channels)
    {
        var record = session.Record;
        var plan = record.Plan;
        return new SessionStatus
        {
            Id = record.Id,
            State = record.State,
            Ward = record.Ward,
            Bed = record.Bed,
            Person = record.Person,
            Clinician = plan.Clinician,
            Automatic = plan.Automatic,
            Continues = plan.Continues,
            Late = plan.IsLate,
            Uploaded = plan.Devices.Any(UploadSource.IsDevice),
            OpenedAt = record.OpenedAt,
            ClosedAt = record.ClosedAt,
            Devices = plan.Devices.ToArray(),
            LastSequence = record.LastEvent,
            Channels = channels,
            Prescription = plan.Prescription,
            Progress = plan.Prescription is { } prescription ? ProgressRules.OfSession(prescription, plan, channels) : null,
            Symmetry = SymmetryRules.Of(channels),
            Alerts = session.Ledger.Alerts.Standing,
            Calibration = session.Ledger.Calibrations.Pending?.State(session.Tracks),
            Ratings = session.Ledger.Ratings,
        };
    }

    /// <summary>A closed session's stored figures, under the names that it has now.</summary>
    public static SessionStatus Relabelled(SessionResult result, Session session)
    {
        var plan = session.Record.Plan;
        var stored = result.Status;
        var channels = stored.Channels.Select(channel =>
            plan.SetupOf(channel.Device, channel.Name) is var setup
                ? channel with
                {
                    Muscle = setup.Muscle,
                    Side = setup.Side,
                    InUse = plan.Uses(setup),
                }
                : channel);
        var steps = stored.Programme?.Steps.Select(step =>
            step with
            {
                Channels = step.Channels
                    .Select(channel =>
                        channel with
                        {
                            Muscle = plan.SetupOf(channel.Device, channel.Name).Muscle,
                            Side = plan.SetupOf(channel.Device, channel.Name).Side,
                        })
                    .ToArray(),
            });
        return Around(session, [.. channels]) with
        {
            Progress = stored.Progress,
            Programme = steps is null ? null : stored.Programme! with { Steps = steps.ToArray() },
            CorrectedAt = result.Reason is null ? null : result.At,
        };
    }

    private static string PhaseNow(Session session)
    {
        var now = session.Clock.TimeOf(session.Now).Seconds;
        var kind = session.Ledger.Calibrations.Pending?.IsRecording(session.Tracks) == true ? PhaseKind.Calibration
            : session.Tracks.Count == 0 ? PhaseKind.Waiting
            : session.Scores.Phases.Last(phase => phase.From.Seconds <= now).Kind;
        return JsonName.Of(kind);
    }

    private static OwedSamples[] Owed(Session session) =>
    [
        .. from track in session.Tracks
           where track.IsOpen
           group track by track.Device into device
           let seconds = session.WallNow.UnixSeconds() - device.Max(track => track.Timing.TakenUntil)
           where seconds > OwedAfterSeconds
           select new OwedSamples { Device = device.Key, Seconds = Math.Round(seconds, 1) },
    ];
}
