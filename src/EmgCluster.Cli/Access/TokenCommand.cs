using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using EmgCluster.Cli.Serve;
using EmgCluster.Cli.Shell;
using EmgCluster.Server.Access;
using EmgCluster.Storage.Access;
using EmgCluster.Storage.Databases;
using EmgCluster.Storage.Wards;

namespace EmgCluster.Cli.Access;

internal sealed class TokenCommand : Command
{
    public TokenCommand()
        : base("token", "Make, list and revoke the credentials that a server asks for with --auth. The server may be running.")
    {
        Subcommands.Add(Create());
        Subcommands.Add(List());
        Subcommands.Add(Revoke());
    }

    private static Command Create()
    {
        var command = new Command("create", "Make a token for a person or a gateway, and print it. It is never shown again.");
        var flags = new TokenFlags(command);
        return WithStore(command, mayBeNew: true, async (parsed, database) =>
        {
            var (token, secret) = await new CredentialStore(database, TimeProvider.System).IssueAsync(flags.Read(parsed));
            await Audit(database, "create", token);
            Console.WriteLine(secret);
            Terminal.Warn($"Made token {token.Id} for {Describe(token)}. Keep it safe: it cannot be shown again.");
            await WarnOfUnknownWards(database, token);
        }, parsed => flags.Read(parsed));
    }

    private static Command List()
    {
        var json = new Option<bool>("--json") { Description = "Print JSON." };
        var command = new Command("list", "List the tokens, and who is signed in through OpenID Connect.") { json };
        return WithStore(command, mayBeNew: false, async (parsed, database) =>
        {
            var all = await new CredentialStore(database, TimeProvider.System).ListAsync();
            if (parsed.GetValue(json))
            {
                Console.WriteLine(JsonSerializer.Serialize(all.Select(TokenSummary.Of), JsonSerializerOptions.Web));
            }
            else if (all.Count == 0)
            {
                Terminal.Warn("There are no tokens yet. Make one with 'emg token create'.");
            }
            else
            {
                new PlainTable<Credential>()
                    .Text("Id", each => each.Id)
                    .Text("Kind", KindOf)
                    .Text("Name", each => each.Name)
                    .Text("Role", each => each.Role)
                    .Text("Wards", WardsOf)
                    .Text("State", StateOf)
                    .Text("Made", each => Date(each.CreatedAt))
                    .Text("Expires", each => Date(each.ExpiresAt))
                    .Write(Console.Out, all);
            }
        });
    }

    private static Command Revoke()
    {
        var id = new Argument<string>("ID") { Description = "The id that 'emg token list' shows, or the token itself." };
        var command = new Command("revoke", "End a token, with its sign-ins, streams and connections on every silo.") { id };
        return WithStore(command, mayBeNew: false, async (parsed, database) =>
        {
            var given = parsed.GetRequiredValue(id).Trim();
            var token = await new CredentialStore(database, TimeProvider.System).RevokeAsync(CredentialStore.IdIn(given) ?? given)
                ?? throw new UsageException("There is no such token. 'emg token list' shows their ids.");
            await Audit(database, "revoke", token);
            Terminal.Warn($"Revoked token {token.Id} of {Describe(token)}.");
        });
    }

    /// <param name="check">Refuses bad flags before a database is made for them.</param>
    private static Command WithStore(
        Command command,
        bool mayBeNew,
        Func<ParseResult, Database, Task> run,
        Action<ParseResult>? check = null)
    {
        var where = new StoreOptions(command);
        command.SetAction((parsed, _) => ServerFaults.Explained(async () =>
        {
            check?.Invoke(parsed);
            if (where.Postgres(parsed) is null && new DataFolder(where.Data(parsed)) is var folder && !File.Exists(folder.Records))
            {
                if (!mayBeNew)
                {
                    throw new UsageException($"{folder.Path} holds no database. Give the server's folder with --data.");
                }

                Terminal.Warn($"Starting a new database in {folder.Path}.");
            }

            await using var store = Store.Open(where.Data(parsed), where.Postgres(parsed));
            await run(parsed, store.Database);
        }));
        return command;
    }

    private static Task Audit(Database database, string verb, Credential token)
    {
        var trail = new AuditTrail(new AuditStore(database), TimeProvider.System);
        var entry = trail.Entry(
            $"{Environment.UserName} at the command line", null, AuditAction.Change, $"emg token {verb}: {token.Id}, {Describe(token)}");
        return trail.AddAsync(entry, AuditSubjects.Wards(token.Wards));
    }

    /// <summary>A token for an unknown ward is still made, since a site may hand out its tokens before it sets up its wards.</summary>
    private static async Task WarnOfUnknownWards(Database database, Credential token)
    {
        var known = await new WardStore(database).ListAsync(null, null, int.MaxValue);
        var unknown = (token.Wards ?? []).Except(known.Select(ward => ward.Id)).ToList();
        if (unknown.Count == 0)
        {
            return;
        }

        foreach (var id in unknown)
        {
            Terminal.Warn($"Warning: no ward has the id '{id}', so the token gives no access there. {AdviceOn(id, known)}");
        }

        Terminal.Warn($"The wards are: {string.Join(", ", known.Select(IdAndName))}.");
        Terminal.Warn($"If you mistyped an id, revoke token {token.Id} with 'emg token revoke', and make another.");
    }

    private static string AdviceOn(string unknownId, List<Ward> known)
    {
        bool IsAlike(string text) => text.Equals(unknownId, StringComparison.OrdinalIgnoreCase);
        if (known.Find(ward => IsAlike(ward.Id) || IsAlike(ward.Name)) is { } meant)
        {
            return $"Did you mean {IdAndName(meant)}?";
        }

        const string Later = "It will once a ward gets exactly that id";
        var setUpCanMakeIt = unknownId.All(letter => char.IsAsciiLetterLower(letter) || char.IsAsciiDigit(letter) || letter == '-');
        return setUpCanMakeIt ? $"{Later}." : $"{Later}, but the ids that Set-up makes have only small letters, digits and hyphens.";
    }

    private static string IdAndName(Ward ward) => $"'{ward.Id}' ({ward.Name})";

    private static string Describe(Credential token) =>
        $"{token.Name} ({token.Role}{(WardsOf(token) is { } wards ? $"; wards: {wards}" : "")})";

    private static string? WardsOf(Credential token) =>
        token.Wards is null ? "all"
        : token.Wards.Count > 0 ? string.Join(",", token.Wards)
        : null;

    private static string KindOf(Credential credential) => JsonNamingPolicy.CamelCase.ConvertName(credential.Kind.ToString());

    private static string StateOf(Credential credential) => TokenSummary.Of(credential).State;

    private static string? Date(DateTimeOffset? time) => time?.ToString("yyyy-MM-dd HH:mm'Z'", CultureInfo.InvariantCulture);
}
