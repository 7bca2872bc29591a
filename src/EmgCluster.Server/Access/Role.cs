using EmgCluster.Storage.Access;

namespace EmgCluster.Server.Access;

/// <summary>Each role of a person may do all that the one before it may.</summary>
internal enum Role
{
    /// <summary>One device's MQTT topics, and no route.</summary>
    Gateway,
    Viewer,
    Clinician,
    Admin,
}

internal static class Roles
{
    public static string Name(this Role role) => role.ToString().ToLowerInvariant();

    /// <param name="wards">Null is all of them.</param>
    public static Credential Token(this Role role, string name, IReadOnlyList<string>? wards = null) => new(CredentialKind.Token, name, role.Name(), wards);

    public static Credential GatewayToken(string device) => Role.Gateway.Token(device, []);

    /// <summary>Null unless the name is that of a person's role.</summary>
    public static Role? OfPerson(string? name) => Enum.GetValues<Role>().Cast<Role?>().FirstOrDefault(role => role > Role.Gateway && role.Value.Name() == name);
}
