using EmgCluster.Contracts;
using EmgCluster.Grains.Sessions;
using EmgCluster.Server.Sessions;
using EmgCluster.Storage;
using EmgCluster.Storage.Sessions;

namespace EmgCluster.Server.Wards.Control;

/// <summary>Changes a session so that of two people who edit it at once, neither undoes the other.</summary>
internal sealed class SessionEditor(SessionStore sessions, IGrainFactory grains)
{
    private const int MostAttempts = 10;

    /// <param name="edit">It is run again if the session changes meanwhile.</param>
    public async Task<(SessionRecord Before, SessionStatus After)> Edit(string id, Func<SessionRecord, Task<SessionRecord>> edit)
    {
        for (var attempt = 1; ; attempt++)
        {
            var before = await sessions.RequireAsync(id);
            try
            {
                return (before, await grains.GetGrain<ISessionControl>(id).Change(await edit(before)));
            }
            catch (WriteConflictException) when (attempt < MostAttempts)
            {
                // Somebody else got in first.
            }
        }
    }
}
