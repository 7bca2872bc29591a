using EmgCluster.Contracts;
using EmgCluster.Storage.Databases;
using EmgCluster.Storage.Sessions;

namespace EmgCluster.Storage.Wards;

/// <summary>Where a device stands. Its automatic sessions open there.</summary>
internal sealed record DevicePlace(string Id, string Ward, string? Bed);

/// <summary>A device that was placed, or has streamed. Until it is placed it is in the default ward.</summary>
internal sealed record KnownDevice(string Id, string Ward, string? Bed, bool Placed);

/// <summary>When a device's last frame came.</summary>
/// <param name="BacklogSeconds">How old that frame was. Null if its sender did not say.</param>
internal sealed record DeviceContact(string Device, DateTimeOffset At, double? BacklogSeconds);

/// <summary>Which devices to list. What is null does not narrow the list.</summary>
internal sealed record DeviceFilter
{
    public string? Id { get; init; }

    /// <summary>Any of these.</summary>
    public IReadOnlyCollection<string>? Wards { get; init; }

    public string? Bed { get; init; }

    public bool? Placed { get; init; }

    /// <summary>Only those whose id follows this one.</summary>
    public string? After { get; init; }
}

internal sealed class DeviceStore(Database database)
{
    private const string SelectKnown = $"""
        SELECT id, ward, bed, placed FROM (
            SELECT id, ward, bed, 1 AS placed FROM devices
            UNION SELECT device, '{EmgStreams.DefaultWard}', NULL, 0 FROM tracks
            WHERE device NOT IN (SELECT id FROM devices) AND device NOT LIKE '{UploadSource.DevicePrefix}%') AS known
        """;

    /// <summary>Null if it has not been placed.</summary>
    public async Task<DevicePlace?> FindAsync(string id) => (await PlacesAsync("id = ?", id)).SingleOrDefault();

    public Task<List<DevicePlace>> InWardAsync(string ward) => PlacesAsync("ward = ?", ward);

    /// <summary>In the order of their ids.</summary>
    public Task<List<KnownDevice>> ListAsync(DeviceFilter filter, int limit)
    {
        var where = new Conditions()
            .And("id = ?", filter.Id)
            .AndIn("ward", filter.Wards)
            .And("bed = ?", filter.Bed)
            .And("id > ?", filter.After)
            .And(
                filter.Placed switch
                {
                    true => "placed = 1",
                    false => "placed = 0",
                    null => null,
                });
        return database.QueryAsync(where.Query(SelectKnown, "id", limit), row => new KnownDevice(
            row.GetString(0),
            row.GetString(1),
            row.TextOrNull(2),
            row.GetInt32(3) != 0));
    }

    /// <summary>What it sent in the last session that it streamed to, newest first.</summary>
    public Task<List<TrackFormat>> LastFormatsAsync(string id) =>
        database.QueryAsync(
            new Statement(
                "SELECT format FROM tracks WHERE device = $1 "
                + "AND session = (SELECT session FROM tracks WHERE device = $1 ORDER BY id DESC LIMIT 1) ORDER BY number DESC",
                id),
            row => StoredJson.Read<TrackFormat>(row.GetString(0)));

    public static Statement Placing(DevicePlace device) =>
        new(
            "INSERT INTO devices (id, ward, bed) VALUES ($1, $2, $3) "
            + "ON CONFLICT (id) DO UPDATE SET ward = excluded.ward, bed = excluded.bed",
            device.Id,
            device.Ward,
            device.Bed);

    public Task PutAsync(DevicePlace device) => database.WriteAsync(Placing(device));

    /// <summary>Null if no frame of it is on record.</summary>
    public async Task<DeviceContact?> ContactAsync(string id) => (await database.QueryAsync(
        new Statement("SELECT heard_at, backlog_seconds FROM device_contacts WHERE device = $1", id),
        row => new DeviceContact(id, row.Time(0), row.DoubleOrNull(1)))).SingleOrDefault();

    /// <summary>A later contact, which another silo may have stored, stays.</summary>
    public Task PutContactsAsync(IEnumerable<DeviceContact> contacts) => database.WriteAsync([.. contacts.Select(contact => new Statement(
        """
        INSERT INTO device_contacts VALUES ($1, $2, $3) ON CONFLICT (device)
        DO UPDATE SET heard_at = excluded.heard_at, backlog_seconds = excluded.backlog_seconds
        WHERE excluded.heard_at >= device_contacts.heard_at
        """,
        contact.Device,
        contact.At.ToUnixTimeMilliseconds(),
        contact.BacklogSeconds))]);

    public Task RemoveAsync(string id) => database.WriteAsync(new Statement("DELETE FROM devices WHERE id = $1", id));

    private Task<List<DevicePlace>> PlacesAsync(string condition, string value) =>
        database.QueryAsync(
            new Conditions().And(condition, value).Query("SELECT id, ward, bed FROM devices", "id", int.MaxValue),
            row => new DevicePlace(row.GetString(0), row.GetString(1), row.TextOrNull(2)));
}
