using EmgCluster.Storage.Databases;

namespace EmgCluster.Storage.Wards;

/// <summary>Where a device stands. Its automatic sessions open there.</summary>
internal sealed record DevicePlace(string Id, string Ward, string? Bed);

internal sealed class DeviceStore(Database database)
{
    public async Task<DevicePlace?> FindAsync(string id) =>
        (await database.QueryAsync(new Statement("SELECT ward, bed FROM devices WHERE id = $1", id), row => new DevicePlace(id, row.GetString(0), row.TextOrNull(1)))).SingleOrDefault();

    public Task PutAsync(DevicePlace device) => database.WriteAsync(
        new Statement("INSERT INTO devices (id, ward, bed) VALUES ($1, $2, $3) ON CONFLICT (id) DO UPDATE SET ward = excluded.ward, bed = excluded.bed", device.Id, device.Ward, device.Bed));
}
