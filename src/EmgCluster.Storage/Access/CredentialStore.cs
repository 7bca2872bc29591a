using System.Data.Common;
using System.Security.Cryptography;
using System.Text;
using EmgCluster.Storage.Databases;

namespace EmgCluster.Storage.Access;

/// <summary>Keeps only the hash of each secret. A secret has 256 random bits, so a plain hash leaves nothing to guess.</summary>
internal sealed class CredentialStore(Database database, TimeProvider clock)
{
    private const string Select =
        "SELECT id, kind, name, role, wards, parent, created_at, expires_at, revoked_at, bed, hides_people FROM credentials c";
    private const int IdsPerQuery = 500;

    /// <summary>The id that a secret shows in its first part; null for any other text.</summary>
    public static string? IdIn(string secret) => secret.Split('_') is ["emg", var id, _] ? id : null;

    public static string Hash(string secret) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(secret)));

    /// <param name="alongside">Stored with it, all or nothing.</param>
    public async Task<IssuedCredential> IssueAsync(Credential wanted, params Statement[] alongside)
    {
        var credential = wanted with { Id = RandomNumberGenerator.GetHexString(12, lowercase: true), CreatedAt = clock.StoredNow() };
        var secret = $"emg_{credential.Id}_{RandomNumberGenerator.GetHexString(64, lowercase: true)}";
        var now = credential.CreatedAt.ToUnixTimeMilliseconds();
        await database.WriteAsync([
            .. alongside,
            new Statement("DELETE FROM credentials WHERE kind = $1 AND expires_at < $2", nameof(CredentialKind.SignIn), now),
            new Statement(
                """
                INSERT INTO credentials (id, hash, kind, name, role, wards, parent, created_at, expires_at, bed, hides_people)
                VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11)
                """,
                credential.Id,
                Hash(secret),
                credential.Kind.ToString(),
                credential.Name,
                credential.Role,
                credential.Wards is null ? null : StoredJson.Write(credential.Wards),
                credential.Parent,
                now,
                credential.ExpiresAt?.ToUnixTimeMilliseconds(),
                credential.Bed,
                credential.HidesPeople ? 1 : 0),
        ]);
        return new IssuedCredential(credential, secret);
    }

    /// <summary>Null if the secret is unknown, of another kind, revoked or expired.</summary>
    public async Task<Credential?> VerifyAsync(CredentialKind kind, string? secret)
    {
        if (string.IsNullOrEmpty(secret))
        {
            return null;
        }

        var query = InForce().And("hash = ?", Hash(secret)).And("kind = ?", kind.ToString()).Query(Select, "id", 1);
        return (await database.QueryAsync(query, Read)).SingleOrDefault();
    }

    /// <summary>The credentials of these roles that are neither revoked nor expired.</summary>
    public Task<List<Credential>> InForceAsync(params string[] roles) =>
        database.QueryAsync(InForce().AndIn("role", roles).Query(Select, "id", int.MaxValue), Read);

    /// <summary>Those of the ids that are neither revoked nor expired.</summary>
    public async Task<HashSet<string>> StillInForceAsync(IEnumerable<string> ids)
    {
        var found = new HashSet<string>();
        foreach (var some in ids.Chunk(IdsPerQuery))
        {
            var query = InForce().AndIn("id", some).Query("SELECT id FROM credentials c", "id", some.Length);
            found.UnionWith(await database.QueryAsync(query, row => row.GetString(0)));
        }

        return found;
    }

    /// <summary>Every token, and every sign-in that came from no token; oldest first.</summary>
    public Task<List<Credential>> ListAsync() =>
        database.QueryAsync(new Statement($"{Select} WHERE parent IS NULL ORDER BY created_at, id"), Read);

    /// <summary>Null if there is no such credential. Revoking one twice does no more.</summary>
    public async Task<Credential?> RevokeAsync(string id)
    {
        await database.WriteAsync(
            new Statement(
                "UPDATE credentials SET revoked_at = $2 WHERE id = $1 AND revoked_at IS NULL",
                id,
                clock.GetUtcNow().ToUnixTimeMilliseconds()));
        return (await database.QueryAsync(new Statement($"{Select} WHERE id = $1", id), Read)).SingleOrDefault();
    }

    private static Credential Read(DbDataReader row) =>
        new(
            Enum.Parse<CredentialKind>(row.GetString(1)),
            row.GetString(2),
            row.GetString(3),
            row.TextOrNull(4) is { } wards ? StoredJson.Read<string[]>(wards) : null)
        {
            Id = row.GetString(0),
            Parent = row.TextOrNull(5),
            CreatedAt = row.Time(6),
            ExpiresAt = row.TimeOrNull(7),
            RevokedAt = row.TimeOrNull(8),
            Bed = row.TextOrNull(9),
            HidesPeople = row.GetInt32(10) != 0,
        };

    private Conditions InForce() => new Conditions()
        .And("revoked_at IS NULL")
        .And("(expires_at IS NULL OR expires_at > ?)", clock.GetUtcNow().ToUnixTimeMilliseconds())
        .And("NOT EXISTS (SELECT 1 FROM credentials p WHERE p.id = c.parent AND p.revoked_at IS NOT NULL)");
}
