using EmgCluster.Grains.Devices;
using EmgCluster.Storage.Databases;
using static System.FormattableString;

namespace EmgCluster.Server.Limiting;

/// <summary>Keeps the sessions that people start within the cluster's limit, and each ward within its share of that.</summary>
internal sealed class SessionAllowance(ServerOptions options, StreamAdmission admission, Database database) : IDisposable
{
    /// <summary>
    /// A crowd of starts at once would crowd out the beds' own work.
    /// More than one may run, so that a start that meets a dying silo holds up no other.
    /// </summary>
    private const int StartsAtOnce = 4;

    /// <summary>Starts that are stuck in an outage must not make later ones wait for longer than this.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(20);

    private readonly SemaphoreSlim _turns = new(StartsAtOnce);

    /// <summary>Runs <paramref name="start"/> if there is room. Starts that run together may pass a limit by a few.</summary>
    /// <exception cref="LimitException">There is none.</exception>
    public async Task<T> Within<T>(string ward, Func<Task<T>> start)
    {
        if (!await _turns.WaitAsync(LongestWait))
        {
            throw new TimeoutException();
        }

        try
        {
            await RequireRoom(ward);
            return await start();
        }
        finally
        {
            _turns.Release();
        }
    }

    public void Dispose() => _turns.Dispose();

    private async Task RequireRoom(string ward)
    {
        var query = new Statement(
            "SELECT count(*), count(CASE WHEN ward = $1 AND id IN (SELECT session FROM claims) THEN 1 END) "
            + "FROM sessions WHERE closed_at IS NULL",
            ward);
        var (open, startedInWard) = (await database.QueryAsync(query, row => (row.GetInt64(0), row.GetInt64(1))))[0];
        var mostInWard = options.Limits.WardSessions;
        if (startedInWard >= mostInWard)
        {
            throw new LimitException(
                "--max-ward-sessions",
                Invariant($"A ward may have {mostInWard} started sessions open. End those that are over."));
        }

        if (open >= admission.MostSessions)
        {
            throw new LimitException(
                "--max-sessions",
                Invariant($"{admission.MostSessions} sessions may be open. End those that are over."));
        }
    }
}
