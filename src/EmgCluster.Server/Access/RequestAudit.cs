using EmgCluster.Contracts;
using EmgCluster.Storage;
using EmgCluster.Storage.Access;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace EmgCluster.Server.Access;

/// <summary>
/// One request's entry in the audit trail. That of a read is on disk before the first byte is sent, and that of a change before
/// the change is begun, so nothing happens that the trail lacks. A stream gets a further entry before it shows anyone new.
/// </summary>
internal sealed class RequestAudit
{
    private readonly HttpContext _context;
    private readonly Caller _caller;
    private readonly AuditTrail _trail;
    private readonly AuditAction _action;
    private readonly string _target;
    private readonly SeenSubjects _seen = new();
    private readonly List<AuditSubject> _unrecorded = [];
    private AuditEntry? _begun;

    public RequestAudit(HttpContext context, Caller caller, AuditTrail trail)
    {
        _context = context;
        _caller = caller;
        _trail = trail;
        _target = TargetOf(context.Request);
        _action = context.GetEndpoint()?.Metadata.GetMetadata<AuditAction>() ?? (Reads ? AuditAction.Read : AuditAction.Change);
        _unrecorded.AddRange(AuditSubjects.NamedBy(context, _action).Where(_seen.IsNew));
        context.Features.Set(this);
        context.Response.OnStarting(Answer);
    }

    private bool Reads => HttpMethods.IsGet(_context.Request.Method) || HttpMethods.IsHead(_context.Request.Method);

    /// <summary>The rule has let the request in, and its handler is about to run.</summary>
    public async Task Admit()
    {
        if (!Reads)
        {
            // The subjects are recorded again afterwards, since the change may give a session to another person or ward.
            var entry = _trail.Entry(_caller.Credential!, _action, _target, _caller.Reached);
            await _trail.AddAsync(entry, _unrecorded);
            _begun = entry;
        }
    }

    /// <summary>Notes whose data is in something that is about to be sent.</summary>
    public void Note(object? answer) => _unrecorded.AddRange(AuditSubjects.In(answer).Where(_seen.IsNew));

    /// <summary>Records what a stream has noted since its last entry.</summary>
    public async Task RecordNoted()
    {
        if (_unrecorded.Count > 0)
        {
            await _trail.AddAsync(_trail.Entry(_caller.Credential!, _action, _target, _caller.Reached), _unrecorded);
            _unrecorded.Clear();
        }
    }

    /// <summary>The request's line, less the name of an uploaded file, which is often the patient's own.</summary>
    private static string TargetOf(HttpRequest request)
    {
        var kept = (request.QueryString.Value ?? "").TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries)
            .Where(parameter => !Uri.UnescapeDataString(parameter).StartsWith("name=", StringComparison.OrdinalIgnoreCase));
        return $"{request.Method} {request.Path.ToUriComponent()}?{string.Join('&', kept)}".TrimEnd('?');
    }

    private async Task Answer()
    {
        var response = _context.Response;
        var outcome = response.StatusCode switch
        {
            < 400 => Outcome.Done,
            StatusCodes.Status403Forbidden => Outcome.Refused,
            _ => Outcome.Failed,
        };
        var target = response.Headers.Location is [{ } made] ? $"{_target} -> {made}" : _target;
        var entry = _trail.Entry(_caller.Credential!, _action, target, _caller.Reached, outcome);
        AuditSubject[] subjects = [.. _unrecorded, .. AuditSubjects.Wards(_caller.WardsReached)];
        _unrecorded.Clear();
        try
        {
            await (_begun is null ? _trail.AddAsync(entry, subjects) : _trail.CompleteAsync(entry with { Id = _begun.Id }, subjects));
        }
        catch (Exception failure) when (failure is StorageUnavailableException or StorageRefusedException)
        {
            // A change is in the trail already, and a refusal gives nothing away.
            // The answer to a read may be buffered by now, and must not leave.
            if (_begun is null && outcome == Outcome.Done)
            {
                _context.Abort();
            }
        }
    }
}

internal static class AnswerAudit
{
    /// <summary>Has the audit trail note whose data each route of the group answers with.</summary>
    public static RouteGroupBuilder AuditAnswers(this RouteGroupBuilder routes) => routes.AddEndpointFilter(async (invocation, next) =>
    {
        var answer = await next(invocation);
        invocation.HttpContext.Features.Get<RequestAudit>()?.Note(answer);
        return answer;
    });
}
