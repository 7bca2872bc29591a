using System.IO.Hashing;
using System.Text;
using EmgCluster.Storage.Access;
using EmgCluster.Storage.Databases;

namespace EmgCluster.Server.Access;

internal sealed record AuditAction(string Name)
{
    public static readonly AuditAction Read = new("read");
    public static readonly AuditAction Export = new("export");
    public static readonly AuditAction Change = new("change");
    public static readonly AuditAction Erase = new("erase");
    public static readonly AuditAction SignIn = new("signIn");

    public static IReadOnlyList<AuditAction> All => [Read, Export, Change, Erase, SignIn];
}

internal static class Outcome
{
    public const string Done = "done";
    public const string Refused = "refused";
    public const string Failed = "failed";
}

/// <summary>Records who did what. A page that reads the same thing again and again leaves one entry a minute.</summary>
internal sealed class AuditTrail(AuditStore store, TimeProvider clock)
{
    private const int LongestTarget = 500;
    private const int MostRememberedReads = 10_000;
    private static readonly TimeSpan RepeatInterval = TimeSpan.FromMinutes(1);

    private readonly Lock _lock = new();
    private readonly Dictionary<(string?, string, string?, string, UInt128), DateTimeOffset> _reads = [];
    private long _lastTicks;

    public AuditEntry Entry(Credential credential, AuditAction action, string target, string? ward = null, string outcome = Outcome.Done) =>
        Entry(credential.Name, credential.Parent ?? credential.Id, action, target, ward, outcome);

    public AuditEntry Entry(
        string who,
        string? credential,
        AuditAction action,
        string target,
        string? ward = null,
        string outcome = Outcome.Done)
    {
        lock (_lock)
        {
            // One silo's ids keep their order even within a tick of the clock.
            _lastTicks = Math.Max(_lastTicks + 1, clock.GetUtcNow().UtcTicks);
            return new AuditEntry(
                $"{_lastTicks:x16}{Random.Shared.Next():x8}",
                clock.StoredNow(),
                who,
                credential,
                action.Name,
                Storable(target),
                ward is null ? null : Storable(ward),
                outcome);
        }
    }

    public async Task AddAsync(AuditEntry entry, params IEnumerable<AuditSubject> touched)
    {
        var subjects = Storable(touched);
        var isRead = entry.Action == AuditAction.Read.Name;
        var read = (entry.Credential, entry.Target, entry.Ward, entry.Outcome, Fingerprint(subjects));
        lock (_lock)
        {
            if (isRead && _reads.TryGetValue(read, out var last) && entry.At - last < RepeatInterval)
            {
                return;
            }
        }

        await store.AddAsync(entry, subjects);
        lock (_lock)
        {
            if (_reads.Count == MostRememberedReads)
            {
                _reads.Clear();
            }

            if (isRead)
            {
                _reads[read] = entry.At;
            }
        }
    }

    public Task CompleteAsync(AuditEntry entry, IEnumerable<AuditSubject> touched) => store.CompleteAsync(entry, Storable(touched));

    private static UInt128 Fingerprint(AuditSubject[] subjects) =>
        XxHash128.HashToUInt128(Encoding.UTF8.GetBytes(string.Join('\n', subjects)));

    private static AuditSubject[] Storable(IEnumerable<AuditSubject> subjects) =>
        [.. subjects.Select(subject => subject with { Id = Storable(subject.Id) }).Distinct()];

    // PostgreSQL takes no NUL and no lone surrogate, and an entry must not fail for what a caller typed.
    private static string Storable(string text) => string.Concat(text.EnumerateRunes().Take(LongestTarget).Where(rune => rune.Value != 0));
}
