using EmgCluster.Storage.Databases;

namespace EmgCluster.Storage.Wards;

/// <param name="Code">A pseudonym. The list that links it to a name is kept elsewhere.</param>
internal sealed record Person(string Code, string Ward, DateTimeOffset CreatedAt);

internal sealed class PersonStore(Database database)
{
    public async Task<Person?> FindAsync(string code) => (await QueryAsync(new Conditions().And("code = ?", code), 1)).SingleOrDefault();

    /// <summary>The person with exactly this code, or else with the same in another letter case.</summary>
    public async Task<Person?> MatchAsync(string code) =>
        await FindAsync(code) ?? (await QueryAsync(new Conditions().And("lower(code) = lower(?)", code), 1)).SingleOrDefault();

    /// <summary>In the order of their codes.</summary>
    /// <param name="wards">Null is all of them.</param>
    public Task<List<Person>> ListAsync(IReadOnlyCollection<string>? wards, string? after, int limit) =>
        QueryAsync(new Conditions().AndIn("ward", wards).And("code > ?", after), limit);

    /// <summary>False if the code is taken, in any letter case.</summary>
    public async Task<bool> AddAsync(Person person)
    {
        var insert = new Statement(
            "INSERT INTO people SELECT $1, $2, $3, lower($1) "
            + "WHERE NOT EXISTS (SELECT 1 FROM people WHERE lower(code) = lower($1)) ON CONFLICT DO NOTHING",
            person.Code,
            person.Ward,
            person.CreatedAt.ToUnixTimeMilliseconds());
        return await database.WriteAsync(insert) > 0;
    }

    /// <summary>Their sessions stay in the wards where they took place.</summary>
    public Task MoveAsync(string code, string ward) =>
        database.WriteAsync(new Statement("UPDATE people SET ward = $2 WHERE code = $1", code, ward));

    /// <summary>Removes a code whose sessions have gone to another. Its course goes there too, unless that has one.</summary>
    public Task MergeAsync(string code, string into) => database.WriteAsync(
        new Statement("INSERT INTO courses SELECT $2, course FROM courses WHERE person = $1 ON CONFLICT DO NOTHING", code, into),
        new Statement("DELETE FROM people WHERE code = $1", code));

    private Task<List<Person>> QueryAsync(Conditions where, int limit) =>
        database.QueryAsync(where.Query("SELECT code, ward, created_at FROM people", "code", limit), row => new Person(
            row.GetString(0),
            row.GetString(1),
            row.Time(2)));
}
