using EmgCluster.Contracts;
using EmgCluster.Server.Live;

namespace EmgCluster.Server.Pairing;

/// <summary>The present session of one bed, and then the next. Notes and markers are for staff, and are left out.</summary>
internal sealed class BedsideView(PairedBed bed, BedsideSessions sessions) : LiveView
{
    private volatile SessionStatus? _present;

    public override async Task<IReadOnlyList<SessionStatus>> OpenSessions()
    {
        var present = await sessions.Present(bed);
        _present = present;
        return present is null ? [] : [present];
    }

    public override WardUpdate? Narrow(WardUpdate update)
    {
        var present = _present;
        bool ChangesWhoIsPresent(SessionStatus status) =>
            status.Id == present?.Id ? !bed.Holds(status) : bed.Holds(status) && BedsideSessions.GoesBefore(status, present);

        if (update.Sessions.Any(ChangesWhoIsPresent))
        {
            AskForSnapshot();
        }

        if (present is null || update.Ward != bed.Ward)
        {
            return null;
        }

        // The status with which a session closes still goes out, so that the screen can show how it ended.
        var own = update with
        {
            Ticks = [.. update.Ticks.Where(tick => tick.SessionId == present.Id)],
            Sessions = [.. update.Sessions.Where(status => status.Id == present.Id && status.Bed == bed.Bed)],
            Events = [.. update.Events.Where(news => news.SessionId == present.Id && !IsForStaff(news))],
        };
        return own.Ticks.Count + own.Sessions.Count + own.Events.Count > 0 ? own : null;
    }

    private static bool IsForStaff(SessionEvent news) =>
        news.Type is SessionEventTypes.Note or SessionEventTypes.NoteCorrected or SessionEventTypes.Marker;
}
