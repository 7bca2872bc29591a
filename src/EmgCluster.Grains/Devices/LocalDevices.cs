using System.Collections.Concurrent;

namespace EmgCluster.Grains.Devices;

/// <summary>The device grains on this silo.</summary>
internal sealed class LocalDevices
{
    private readonly ConcurrentDictionary<string, bool> _ids = new();

    public ICollection<string> Ids => _ids.Keys;

    public void Add(string id) => _ids[id] = true;

    public void Remove(string id) => _ids.TryRemove(id, out _);
}
