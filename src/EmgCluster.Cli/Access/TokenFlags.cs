using System.CommandLine;
using EmgCluster.Cli.Shell;
using EmgCluster.Protocol;
using EmgCluster.Server.Access;
using EmgCluster.Storage.Access;

namespace EmgCluster.Cli.Access;

/// <summary>The flags that say whom a new token is for.</summary>
internal sealed class TokenFlags
{
    private const int LongestName = 100;

    private readonly Option<string?> _name = new("--name")
    {
        HelpName = "NAME",
        Description = "Who holds it, as the audit trail is to name them.",
    };
    private readonly Option<string?> _role = new("--role") { HelpName = "ROLE", Description = "viewer, clinician or admin." };
    private readonly Option<string[]> _wards = new("--ward")
    {
        HelpName = "WARD",
        Description = "Limit it to the ward with this id, which Set-up shows. May repeat. [default: all wards]",
    };
    private readonly Option<string?> _device = new("--device")
    {
        HelpName = "ID",
        Description = "Make it for a gateway instead, good only for this device's MQTT topics.",
    };
    private readonly Option<double?> _days = NumberOption.Create("--days", "N", "How long it lasts. [default: until it is revoked]");

    public TokenFlags(Command command) => Array.ForEach<Option>([_name, _role, _wards, _device, _days], command.Options.Add);

    public Credential Read(ParseResult parsed)
    {
        var name = parsed.GetValue(_name)?.Trim();
        var role = parsed.GetValue(_role);
        var wards = parsed.GetValue(_wards) ?? [];
        var token = parsed.GetValue(_device) switch
        {
            null => ForPerson(name, role, wards),
            _ when name is not null || role is not null || wards.Length > 0 => throw new UsageException(
                "A gateway's token takes --device alone, with no --name, --role or --ward."),
            var device => Topics.IsValidDevice(device)
                ? Roles.GatewayToken(device)
                : throw new UsageException($"--device cannot be '{device}'. {Topics.DeviceRule}"),
        };
        var days = parsed.Within(_days, TokenRoutes.ShortestDays, TokenRoutes.LongestDays);
        return token with { ExpiresAt = days is null ? null : DateTimeOffset.UtcNow.AddDays(days.Value) };
    }

    private static Credential ForPerson(string? name, string? role, string[] wards)
    {
        if (string.IsNullOrEmpty(name) || Roles.OfPerson(role) is not { } known)
        {
            throw new UsageException("Give --name, and --role as viewer, clinician or admin. For a gateway, give --device alone.");
        }

        if (name.Length > LongestName || name.Any(char.IsControl))
        {
            throw new UsageException($"--name takes one line of at most {LongestName} characters.");
        }

        return Array.Find(wards, ward => !Topics.IsValidDevice(ward)) is { } bad
            ? throw new UsageException($"--ward cannot be '{bad}'. Give a ward's id, and repeat --ward for each further one.")
            : known.Token(name, wards.Length > 0 ? wards.Distinct().ToArray() : null);
    }
}
