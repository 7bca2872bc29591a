using System.Security.Cryptography;
using System.Text;
using System.Threading.RateLimiting;
using EmgCluster.Server.Access;
using EmgCluster.Server.Api;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.AspNetCore.RateLimiting;
using static System.FormattableString;

namespace EmgCluster.Server.Limiting;

/// <summary>What a request holds while it lasts.</summary>
internal enum Load
{
    Light,
    Stream,
    Heavy,
}

/// <summary>
/// Holds requests to the <see cref="ServerLimits"/> with ASP.NET's rate limiter. That comes before a credential is checked, so that
/// a refusal costs no query. Callers are therefore told apart by the secret that they show, whether or not it is in force.
/// </summary>
internal sealed class RequestLimits : IDisposable
{
    /// <summary>An address may be a proxy's, with many people behind it. Its own limit stops a caller who makes up secrets.</summary>
    private const int CallersPerAddress = 5;

    /// <summary>
    /// So many of a caller's requests wait for their turn. A script that asks for one thing after another is slowed, and never refused.
    /// </summary>
    private const int WaitingRequests = 64;

    /// <summary>
    /// So many of a caller's light requests run at once, and the rest wait. Their work and the frames' share one queue of the thread pool,
    /// in which a whole burst would stand ahead of the beds.
    /// </summary>
    private const int RunningRequests = 16;

    private const int RefillsPerSecond = 10;

    private readonly ServerLimits _limits;
    private readonly bool _hasCredentials;
    private readonly RefusalLog _log;
    private readonly PartitionedRateLimiter<HttpContext>[] _limiters;

    public RequestLimits(ServerOptions options, RefusalLog log)
    {
        _limits = options.Limits;
        _hasCredentials = options.Access.Required;
        _log = log;
        _limiters =
        [
            InTurn(context => SecretOf(context) ?? AddressOf(context), 2 * _limits.RequestsPerSecond),
            Rate(context => SecretOf(context) ?? AddressOf(context), _limits.RequestsPerSecond),
            Rate(AddressOf, CallersPerAddress * _limits.RequestsPerSecond),
            AtOnce(SecretOf, load => (Most(load) + 1) / 2),
            AtOnce(_ => "", Most),
        ];
    }

    public void Configure(RateLimiterOptions options)
    {
        options.GlobalLimiter = PartitionedRateLimiter.CreateChained(_limiters);
        options.OnRejected = (refusal, _) => new ValueTask(Refuse(refusal.HttpContext, refusal.Lease));
    }

    public void Dispose() => Array.ForEach(_limiters, limiter => limiter.Dispose());

    public static Load LoadOf(HttpContext context)
    {
        foreach (var item in context.GetEndpoint()?.Metadata ?? EndpointMetadataCollection.Empty)
        {
            if (item is Load load)
            {
                return load;
            }

            if (AuditAction.Export.Equals(item))
            {
                return Load.Heavy;
            }

            if (item is IProducesResponseTypeMetadata answer && answer.ContentTypes.Contains(EventStream.ContentType))
            {
                return Load.Stream;
            }
        }

        return Load.Light;
    }

    private static string AddressOf(HttpContext context) => context.Connection.RemoteIpAddress?.ToString() ?? "";

    private static PartitionedRateLimiter<HttpContext> Rate(Func<HttpContext, string> keyOf, int perSecond) =>
        PartitionedRateLimiter.Create<HttpContext, string>(context => RateLimitPartition.GetTokenBucketLimiter(keyOf(context), _ => new()
        {
            TokenLimit = 2 * perSecond,
            TokensPerPeriod = perSecond < RefillsPerSecond ? perSecond : perSecond / RefillsPerSecond,
            ReplenishmentPeriod = TimeSpan.FromSeconds(perSecond < RefillsPerSecond ? 1 : 1.0 / RefillsPerSecond),
            QueueLimit = Math.Min(WaitingRequests, perSecond),
        }));

    /// <param name="keyOf">Null leaves the request unlimited.</param>
    private static PartitionedRateLimiter<HttpContext> AtOnce(Func<HttpContext, string?> keyOf, Func<Load, int> most) =>
        PartitionedRateLimiter.Create<HttpContext, (Load Load, string Key)>(context =>
            LoadOf(context) is not Load.Light and var load && keyOf(context) is { } key
                ? RateLimitPartition.GetConcurrencyLimiter((load, key), _ => new() { PermitLimit = most(load) })
                : RateLimitPartition.GetNoLimiter((Load.Light, "")));

    private static PartitionedRateLimiter<HttpContext> InTurn(Func<HttpContext, string> keyOf, int mostWaiting) =>
        PartitionedRateLimiter.Create<HttpContext, string>(context =>
            LoadOf(context) == Load.Light
                ? RateLimitPartition.GetConcurrencyLimiter(keyOf(context), _ =>
                    new() { PermitLimit = RunningRequests, QueueLimit = mostWaiting })
                : RateLimitPartition.GetNoLimiter("none"));

    private int Most(Load load) => load == Load.Stream ? _limits.Subscribers : _limits.HeavyRequests;

    /// <summary>Null if the request shows none that could count.</summary>
    private string? SecretOf(HttpContext context)
    {
        var request = context.Request;
        var secret = request.Headers.Authorization is [{ } header, ..] ? header.Trim().Split(' ')[^1] : SignInCookie.Read(request);
        return _hasCredentials && secret is not null ? Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(secret))) : null;
    }

    private Task Refuse(HttpContext context, RateLimitLease lease)
    {
        var refusal = LimitPassed(context, lease);
        _log.Count(refusal.Flag);
        return refusal.Answer(context);
    }

    private LimitException LimitPassed(HttpContext context, RateLimitLease lease)
    {
        var load = LoadOf(context);
        if (lease.TryGetMetadata(MetadataName.RetryAfter, out _) || load == Load.Light)
        {
            var limit = Invariant($"This server takes {_limits.RequestsPerSecond} requests a second from one caller.");
            return new LimitException("--max-requests", limit, retrySeconds: 1);
        }

        var share = _hasCredentials ? ", and half as many of one token or sign-in" : "";
        return load == Load.Stream
            ? new LimitException("--max-subscribers", Invariant($"This server takes {_limits.Subscribers} event streams at once{share}."))
            : new LimitException(
                "--max-heavy", Invariant($"This server takes {_limits.HeavyRequests} exports, uploads and analyses at once{share}."));
    }
}
