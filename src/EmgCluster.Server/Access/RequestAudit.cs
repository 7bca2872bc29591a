using EmgCluster.Contracts;
using EmgCluster.Storage.Access;
using Microsoft.AspNetCore.Http;

namespace EmgCluster.Server.Access;

/// <summary>
/// One request's entry in the audit trail. That of a read is on disk before the first byte is sent, and that of a change before
/// the change is begun, so nothing happens that the trail lacks.
/// </summary>
internal sealed class RequestAudit
{
    private readonly HttpContext _context;
    private readonly Caller _caller;
    private readonly AuditTrail _trail;
    private readonly AuditAction _action;
    private readonly string _target;
    private AuditEntry? _begun;

    public RequestAudit(HttpContext context, Caller caller, AuditTrail trail)
    {
        var request = context.Request;
        (_context, _caller, _trail, _target) = (context, caller, trail, $"{request.Method} {request.Path.ToUriComponent()}{request.QueryString}");
        _action = context.GetEndpoint()?.Metadata.GetMetadata<AuditAction>() ?? (Reads ? AuditAction.Read : AuditAction.Change);
        context.Response.OnStarting(Answer);
    }

    private bool Reads => HttpMethods.IsGet(_context.Request.Method) || HttpMethods.IsHead(_context.Request.Method);

    /// <summary>The rule has let the request in, and its handler is about to run.</summary>
    public async Task Admit()
    {
        if (!Reads)
        {
            var entry = _trail.Entry(_caller.Credential!, _action, _target, _caller.Reached);
            await _trail.AddAsync(entry);
            _begun = entry;
        }
    }

    private async Task Answer()
    {
        var response = _context.Response;
        var outcome = response.StatusCode switch { < 400 => Outcome.Done, StatusCodes.Status403Forbidden => Outcome.Refused, _ => Outcome.Failed };
        var entry = _trail.Entry(_caller.Credential!, _action, response.Headers.Location is [{ } made] ? $"{_target} -> {made}" : _target, _caller.Reached, outcome);
        try
        {
            await (_begun is null ? _trail.AddAsync(entry) : _trail.CompleteAsync(entry with { Id = _begun.Id }));
        }
        catch (StorageUnavailableException)
        {
            // A change is in the trail already, and a refusal gives nothing away. The answer to a read may be buffered by now, and must not leave.
            if (_begun is null && outcome == Outcome.Done)
            {
                _context.Abort();
            }
        }
    }
}
