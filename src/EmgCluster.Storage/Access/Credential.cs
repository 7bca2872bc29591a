namespace EmgCluster.Storage.Access;

internal enum CredentialKind
{
    /// <summary>Made by <c>emg token</c>.</summary>
    Token,

    /// <summary>A browser's cookie.</summary>
    SignIn,
}

/// <summary>What the holder of a secret may do.</summary>
/// <param name="Name">For a gateway, its device.</param>
/// <param name="Wards">Null is all of them.</param>
internal sealed record Credential(CredentialKind Kind, string Name, string Role, IReadOnlyList<string>? Wards)
{
    public string Id { get; init; } = "";

    /// <summary>The token with which a browser signed in. Revoking that ends the sign-in.</summary>
    public string? Parent { get; init; }

    public DateTimeOffset CreatedAt { get; init; }

    public DateTimeOffset? ExpiresAt { get; init; }

    public DateTimeOffset? RevokedAt { get; init; }
}

/// <summary>A new credential, with the only copy of its secret.</summary>
internal sealed record IssuedCredential(Credential Credential, string Secret);
