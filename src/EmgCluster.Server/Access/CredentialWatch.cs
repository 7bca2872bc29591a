using System.Collections.Concurrent;
using EmgCluster.Server.Hosting;
using EmgCluster.Storage.Access;
using Microsoft.Extensions.Logging;

namespace EmgCluster.Server.Access;

/// <summary>
/// Ends this silo's open requests and MQTT connections once their credential is revoked or has expired. It asks the database,
/// since that is all that <c>emg token</c> and the other silos are sure to share with it.
/// </summary>
internal sealed class CredentialWatch(CredentialStore credentials, ILogger<CredentialWatch> logger) : Chore(Period, logger)
{
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(500);

    private readonly ConcurrentDictionary<Lease, string> _leases = new();

    /// <param name="end">Is called at most once, and never after the result has been disposed of.</param>
    public IDisposable Watch(Credential credential, Action end)
    {
        var lease = new Lease(this, end);
        _leases[lease] = credential.Id;
        return lease;
    }

    protected override async Task Round(CancellationToken stop)
    {
        var leases = _leases.ToArray();
        var inForce = await credentials.StillInForceAsync(leases.Select(lease => lease.Value).Distinct());
        foreach (var (lease, _) in leases.Where(lease => !inForce.Contains(lease.Value)))
        {
            lease.End();
        }
    }

    private sealed class Lease(CredentialWatch watch, Action end) : IDisposable
    {
        private readonly Lock _lock = new();

        public void End()
        {
            lock (_lock)
            {
                if (watch._leases.TryRemove(this, out _))
                {
                    end();
                }
            }
        }

        public void Dispose()
        {
            lock (_lock)
            {
                watch._leases.TryRemove(this, out _);
            }
        }
    }
}
