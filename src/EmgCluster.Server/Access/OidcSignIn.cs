using EmgCluster.Storage.Access;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;

namespace EmgCluster.Server.Access;

/// <summary>
/// Sign-in through a site's OpenID Connect provider, by the code flow with PKCE. It ends in the same cookie as any other sign-in.
/// </summary>
internal static class OidcSignIn
{
    private const string Callback = "/auth/oidc/callback";
    private const string Failed = "/?signIn=failed";
    private const string NoRole = "/?signIn=noRole";

    private static readonly string[] NameClaims = ["preferred_username", "email", "sub"];

    public static void AddOidc(this IServiceCollection services, OidcOptions provider, Uri? publicUrl)
    {
        services.AddSharedKeyRing();

        // The handler insists on a scheme to sign in to, though Finish never lets it get that far.
        services
            .AddAuthentication()
            .AddCookie()
            .AddOpenIdConnect(oidc =>
            {
                oidc.Authority = provider.Authority.AbsoluteUri;
                oidc.ClientId = provider.ClientId;
                oidc.ClientSecret = provider.Secret;
                oidc.RequireHttpsMetadata = !provider.Authority.IsLoopback;
                oidc.MapInboundClaims = false;
                oidc.SignInScheme = CookieAuthenticationDefaults.AuthenticationScheme;
                oidc.CallbackPath = Callback;
                oidc.RemoteSignOutPath = PathString.Empty;
                oidc.SignedOutCallbackPath = PathString.Empty;

                // The answer comes as a GET, which has no foreign Origin and brings Lax cookies with it.
                oidc.ResponseType = OpenIdConnectResponseType.Code;
                oidc.ResponseMode = OpenIdConnectResponseMode.Query;
                oidc.CorrelationCookie.SameSite = oidc.NonceCookie.SameSite = SameSiteMode.Lax;
                oidc.CorrelationCookie.SecurePolicy = oidc.NonceCookie.SecurePolicy = CookieSecurePolicy.SameAsRequest;

                // A ward's screens are shared. The provider would otherwise let the next person in as the last, with one tap.
                oidc.Prompt = OpenIdConnectPrompt.Login;
                oidc.Events.OnRedirectToIdentityProvider = leaving =>
                {
                    if (publicUrl is not null)
                    {
                        leaving.ProtocolMessage.RedirectUri = new Uri(publicUrl, Callback).AbsoluteUri;
                    }

                    return Task.CompletedTask;
                };
                oidc.Events.OnTicketReceived = ticket => Finish(ticket, provider.Claim);
                oidc.Events.OnRemoteFailure = failure =>
                {
                    failure.HandleResponse();
                    Fail(failure.HttpContext, failure.Failure);
                    return Task.CompletedTask;
                };
            });
    }

    public static async Task Begin(HttpContext context, ServerOptions options)
    {
        Api.Require.That(options.Access.Oidc is not null, "This server has no OpenID Connect provider. Sign in with a token.");
        try
        {
            await context.ChallengeAsync(OpenIdConnectDefaults.AuthenticationScheme);
        }
        catch (Exception unreachable)
            when (unreachable is InvalidOperationException or HttpRequestException or OpenIdConnectProtocolException)
        {
            Fail(context, unreachable);
        }
    }

    /// <summary>
    /// Reads values such as <c>emg:viewer</c>, for every ward, and <c>emg:clinician:east</c>. The highest role counts, with only the wards
    /// in which it is held. Null if there is none.
    /// </summary>
    public static Credential? Grant(string name, IEnumerable<string> values)
    {
        var best = values.Select(value => value.Split(':', 3))
            .Where(parts => parts is ["emg", _] or ["emg", _, not ""] && Roles.OfPerson(parts[1]) is not null)
            .GroupBy(parts => Roles.OfPerson(parts[1])!.Value, parts => parts.ElementAtOrDefault(2))
            .MaxBy(wards => wards.Key);
        return best is null
            ? null
            : new Credential(
                CredentialKind.SignIn,
                name,
                best.Key.Name(),
                best.Contains(null) ? null : best.OfType<string>().Distinct().ToArray());
    }

    private static async Task Finish(TicketReceivedContext ticket, string claim)
    {
        ticket.HandleResponse();
        var person = ticket.Principal!;
        var services = ticket.HttpContext.RequestServices;
        var name = NameClaims.Select(person.FindFirst).First(found => found is { Value.Length: > 0 })!.Value;
        if (Grant(name, person.FindAll(claim).Select(found => found.Value)) is { } granted)
        {
            await services.GetRequiredService<SignInCookie>().Give(ticket.HttpContext, granted);
            ticket.Response.Redirect("/");
            return;
        }

        var trail = services.GetRequiredService<AuditTrail>();
        await trail.AddAsync(trail.Entry(name, null, AuditAction.SignIn, $"GET {Callback}", outcome: Outcome.Refused));
        ticket.Response.Redirect(NoRole);
    }

    private static void Fail(HttpContext context, Exception? cause)
    {
        context.RequestServices.GetRequiredService<ILogger<SignInCookie>>().OidcFailed(cause?.Message);
        context.Response.Redirect(Failed);
    }
}
