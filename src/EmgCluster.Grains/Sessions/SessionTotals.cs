using EmgCluster.Analysis;
using EmgCluster.Contracts;
using EmgCluster.Grains.Alerts;
using EmgCluster.Grains.Calibration;
using EmgCluster.Grains.Scoring;
using EmgCluster.Storage.Sessions;

namespace EmgCluster.Grains.Sessions;

/// <summary>All that follows from a session's events. It is never stored: adding the stored events again gives the same totals.</summary>
internal sealed class SessionTotals
{
    private readonly OrderedDictionary<ChannelKey, ChannelTotals> _channels = [];
    private readonly OrderedDictionary<(string Device, string Name), ChannelTotals> _latest = [];
    private readonly List<OrderedDictionary<string, ChannelTotals>> _byTrack = [];

    public AlertBoard Alerts { get; } = new();

    public CalibrationLog Calibrations { get; } = new();

    /// <summary>Each device's channels, at the rate and in the unit that they last had.</summary>
    public IReadOnlyList<ChannelTotals> LatestChannels => _latest.Values;

    /// <summary>Tracks are added in the order of their numbers.</summary>
    public void AddTrack(Track track, SessionPlan plan)
    {
        var channels = new OrderedDictionary<string, ChannelTotals>();
        for (var i = 0; i < track.Format.Channels.Count; i++)
        {
            var key = ChannelKey.Of(track, i);
            _channels.TryAdd(key, new ChannelTotals(key, plan));
            channels[key.Name] = _latest[(key.Device, key.Name)] = _channels[key];
            channels[key.Name].StartTrack(track.Number);
        }

        _byTrack.Add(channels);
    }

    public ChannelTotals Channel(int track, string name) => _byTrack[track - 1][name];

    /// <summary>Whether a finding comes of a calibration's efforts, and so is no part of the exercise.</summary>
    public bool IsCalibration(int track, Finding finding) => Calibrations.Count > 0 && ChannelReport.IsWithin(Calibrations.SpansOf(track), finding);

    /// <param name="finding">The event's finding, if it has one.</param>
    public void Add(SessionEvent lasting, Finding? finding)
    {
        if (finding is not null && lasting.Track is { } track)
        {
            Channel(track, lasting.Channel!).Add(new Bout(track, Calibrations.Count), finding, IsCalibration(track, finding));
        }

        Alerts.Add(lasting);
        Calibrations.Add(lasting);
    }

    public void Reconfigure(SessionPlan plan)
    {
        foreach (var channel in _channels.Values)
        {
            channel.Reconfigure(plan);
        }
    }

    public SessionStatus Status(SessionRecord session, IReadOnlyList<Track> tracks)
    {
        var (plan, channels) = (session.Plan, _channels.Values.Select(channel => channel.Status(session, tracks, _latest[(channel.Key.Device, channel.Key.Name)] == channel)).ToArray());
        return new SessionStatus
        {
            Id = session.Id,
            State = session.State,
            Ward = session.Ward,
            Bed = session.Bed,
            Person = session.Person,
            Automatic = plan.Automatic,
            Continues = plan.Continues,
            OpenedAt = session.OpenedAt,
            ClosedAt = session.ClosedAt,
            Devices = plan.Devices.ToArray(),
            LastSequence = session.LastEvent,
            Channels = channels,
            Prescription = plan.Prescription,
            Progress = plan.Prescription is { } prescription ? ProgressRules.OfSession(prescription, plan, channels) : null,
            Symmetry = SymmetryRules.Of(channels),
            Alerts = Alerts.Standing,
            Calibration = Calibrations.Pending?.State(tracks),
        };
    }
}
