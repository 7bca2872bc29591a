using EmgCluster.Contracts;

namespace EmgCluster.Server.Sessions;

internal static class SessionStatuses
{
    /// <summary>Each status may wake a grain, and a long list must not crowd out live sessions.</summary>
    private const int AtOnce = 4;

    /// <summary>In the order of the ids. A session that is gone is left out.</summary>
    public static async Task<List<SessionStatus>> StatusesOf(this IGrainFactory grains, IEnumerable<string> ids)
    {
        var statuses = new List<SessionStatus>();
        foreach (var few in ids.Chunk(AtOnce))
        {
            var found = await Task.WhenAll(few.Select(id => grains.GetGrain<ISessionGrain>(id).GetStatus()));
            statuses.AddRange(found.OfType<SessionStatus>());
        }

        return statuses;
    }
}
