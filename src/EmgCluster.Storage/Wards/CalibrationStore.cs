using EmgCluster.Analysis;
using EmgCluster.Storage.Databases;
using EmgCluster.Storage.Sessions;
using static System.FormattableString;

namespace EmgCluster.Storage.Wards;

internal sealed record KeptCalibration(string Id, string Muscle, string? Side, MuscleCalibration Calibration);

/// <summary>
/// Each person's calibrations. They are written with the session that measured them, so correcting its person or muscle moves them too.
/// </summary>
internal sealed class CalibrationStore(Database database)
{
    /// <summary>Replaces the session's rows with what its plan holds.</summary>
    public static IEnumerable<Statement> Keep(SessionRecord session)
    {
        yield return new("DELETE FROM calibrations WHERE session = $1", session.Id);
        foreach (var (index, setup) in session.Plan.Channels.Index())
        {
            if (session.Person is { } person
                && setup is { Muscle: { } muscle, Calibration: { } measured }
                && measured.Session == session.Id)
            {
                var id = Invariant($"{measured.MeasuredAt.ToUnixTimeMilliseconds():D15}{session.Id}{index:D4}");
                yield return new(
                    "INSERT INTO calibrations VALUES ($1, $2, $3, $4, $5, $6, $7)",
                    id,
                    session.Id,
                    person,
                    muscle,
                    KeyOf(muscle, setup.Side),
                    setup.Side,
                    StoredJson.Write(measured));
            }
        }
    }

    /// <summary>Equal for two names of one muscle on one side.</summary>
    public static string KeyOf(string muscle, string? side) => $"{side}:{muscle}".ToUpperInvariant();

    /// <param name="before">Null is the latest of all.</param>
    public async Task<MuscleCalibration?> LatestAsync(string person, string muscle, string? side, DateTimeOffset? before = null)
    {
        var where = new Conditions()
            .And("person = ?", person)
            .And("muscle_key = ?", KeyOf(muscle, side))
            .And("id < ?", before is { } time ? Invariant($"{time.ToUnixTimeMilliseconds():D15}") : null);
        return (await QueryAsync(where, 1)).SingleOrDefault()?.Calibration;
    }

    /// <summary>Newest first.</summary>
    public Task<List<KeptCalibration>> ListAsync(string person, string? before, int limit) =>
        QueryAsync(new Conditions().And("person = ?", person).And("id < ?", before), limit);

    private Task<List<KeptCalibration>> QueryAsync(Conditions where, int limit) =>
        database.QueryAsync(
            where.Query("SELECT id, muscle, side, calibration FROM calibrations", "id DESC", limit),
            row => new KeptCalibration(
                row.GetString(0),
                row.GetString(1),
                row.TextOrNull(2),
                StoredJson.Read<MuscleCalibration>(row.GetString(3))));
}
