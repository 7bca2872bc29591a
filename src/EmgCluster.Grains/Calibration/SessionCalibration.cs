using EmgCluster.Contracts;
using EmgCluster.Grains.Sessions;
using EmgCluster.Storage;
using EmgCluster.Storage.Sessions;

namespace EmgCluster.Grains.Calibration;

/// <summary>One channel of one device.</summary>
[GenerateSerializer, Immutable]
internal sealed record ChannelName(string Device, string Channel);

/// <summary>The steps of a calibration, each as an event of its session.</summary>
internal static class SessionCalibration
{
    /// <summary>Starts an attempt, in place of any that is pending.</summary>
    /// <param name="chosen">Null is every channel in use.</param>
    public static void StartCalibration(this Session session, IReadOnlyList<ChannelName>? chosen, DateTimeOffset now)
    {
        var (plan, open) = (session.Record.Plan, session.Tracks.Where(track => track.IsOpen).ToList());

        // A stream that was dropped stays open beside its successor, so the latest track has each channel.
        var trackOf = new Dictionary<ChannelName, int>();
        open.ForEach(track => track.Format.Channels.ToList().ForEach(channel => trackOf[new(track.Device, channel)] = track.Number));
        chosen ??= [.. trackOf.Keys.Where(name => plan.Uses(plan.SetupOf(name.Device, name.Channel)))];
        if (session.Record.Phase != SessionPhase.Open || chosen.Count == 0)
        {
            throw new RefusalException(Refusal.Conflict, "A calibration needs an open session with signal arriving. Check that the device is streaming.");
        }

        if (chosen.FirstOrDefault(name => !trackOf.ContainsKey(name)) is { } missing)
        {
            throw new RefusalException(Refusal.Conflict, $"No signal is arriving from channel {missing.Channel} of {missing.Device} in this session.");
        }

        session.CloseCalibration();
        var spans = open.Select(track => new CalibrationSpan(
            track.Number,
            track.Length,
            track.Length + (long)(CalibrationRun.LongestSeconds * track.Format.Rate),
            [.. chosen.Distinct().Where(name => trackOf[name] == track.Number).Select(name => name.Channel)]));
        session.Raise(session.Event(SessionEventTypes.CalibrationStarted) with { Detail = StoredJson.Write(new CalibrationRun(now, [.. spans])) });
    }

    /// <summary>Ends the efforts. Doing so again changes nothing.</summary>
    public static void EndCalibration(this Session session)
    {
        if (session.Totals.Calibrations.Pending is { } run && run.Spans.Any(span => span.To > session.Tracks[span.Track - 1].Length))
        {
            session.Raise(session.Event(SessionEventTypes.CalibrationEnded) with { Detail = StoredJson.Write(run.Ended(session.Tracks)) });
        }
    }

    public static void CloseCalibration(this Session session)
    {
        if (session.Totals.Calibrations.Pending is not null)
        {
            session.EndCalibration();
            session.Raise(session.Event(SessionEventTypes.CalibrationClosed));
        }
    }
}
