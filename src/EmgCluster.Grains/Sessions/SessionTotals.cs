using EmgCluster.Analysis;
using EmgCluster.Contracts;
using EmgCluster.Storage.Sessions;

namespace EmgCluster.Grains.Sessions;

/// <summary>All that follows from a session's events. It is never stored: adding the stored events again gives the same totals.</summary>
internal sealed class SessionTotals
{
    private readonly OrderedDictionary<ChannelKey, ChannelTotals> _channels = [];
    private readonly List<OrderedDictionary<string, ChannelTotals>> _byTrack = [];

    /// <summary>Tracks are added in the order of their numbers.</summary>
    public void AddTrack(Track track, SessionPlan plan)
    {
        var (channels, settings) = (new OrderedDictionary<string, ChannelTotals>(), plan.SettingsFor(track.Device));
        for (var i = 0; i < track.Format.Channels.Count; i++)
        {
            var key = ChannelKey.Of(track, i);
            _channels.TryAdd(key, new ChannelTotals(key, settings));
            channels[key.Name] = _channels[key];
            channels[key.Name].StartTrack();
        }

        _byTrack.Add(channels);
    }

    public ChannelTotals Channel(int track, string name) => _byTrack[track - 1][name];

    /// <param name="finding">The event's finding, if it has one.</param>
    public void Add(SessionEvent lasting, Finding? finding)
    {
        if (finding is not null)
        {
            Channel(lasting.Track!.Value, lasting.Channel!).Add(finding);
        }
    }

    public void Reconfigure(SessionPlan plan)
    {
        foreach (var channel in _channels.Values)
        {
            channel.Reconfigure(plan.SettingsFor(channel.Key.Device));
        }
    }

    public SessionStatus Status(SessionRecord session, IReadOnlyList<Track> tracks) => new()
    {
        Id = session.Id,
        State = session.State,
        Ward = session.Ward,
        Bed = session.Bed,
        Person = session.Person,
        Automatic = session.Plan.Automatic,
        Continues = session.Plan.Continues,
        OpenedAt = session.OpenedAt,
        ClosedAt = session.ClosedAt,
        Devices = session.Plan.Devices.ToArray(),
        LastSequence = session.LastEvent,
        Channels = _channels.Values.Select(channel => channel.Status(SamplesOf(channel, tracks))).ToArray(),
    };

    private long SamplesOf(ChannelTotals channel, IReadOnlyList<Track> tracks) =>
        tracks.Where(track => _byTrack[track.Number - 1].GetValueOrDefault(channel.Key.Name) == channel).Sum(track => track.Length);
}
