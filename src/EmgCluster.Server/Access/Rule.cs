using Microsoft.AspNetCore.Builder;

namespace EmgCluster.Server.Access;

/// <summary>How a route is kept to the caller's wards.</summary>
internal enum Scope
{
    /// <summary>It holds no ward's data, and is not audited.</summary>
    None,

    /// <summary>Its <c>{id}</c> is a session, whose ward is checked before the handler runs.</summary>
    Session,

    /// <summary>Its <c>{ward}</c> is checked before the handler runs.</summary>
    Ward,

    /// <summary>The handler takes a <see cref="Caller"/>, and checks for itself.</summary>
    Handler,

    /// <summary>
    /// It is for a paired screen of exactly the rule's role, whose credential names the ward and bed.
    /// That is so without access control too.
    /// </summary>
    Paired,
}

/// <summary>Who may use a route. With access control on, a route that has no rule is refused to everyone.</summary>
/// <param name="Least">Null lets anyone in, with no credential.</param>
internal sealed record Rule(Role? Least, Scope Scope);

internal static class RuleConventions
{
    public static T Allow<T>(this T route, Role least, Scope scope)
        where T : IEndpointConventionBuilder => route.WithMetadata(new Rule(least, scope));

    public static T AllowAnyone<T>(this T route)
        where T : IEndpointConventionBuilder => route.WithMetadata(new Rule(null, Scope.None));

    /// <summary>Without this, a GET is audited as a read and anything else as a change.</summary>
    public static T Audited<T>(this T route, AuditAction action)
        where T : IEndpointConventionBuilder => route.WithMetadata(action);
}
