using System.Collections.Concurrent;

namespace EmgCluster.Grains.Devices;

/// <summary>The device grains on this silo.</summary>
internal sealed class LocalDevices
{
    private readonly ConcurrentDictionary<string, bool> _ids = new();
    private int _count;

    public ICollection<string> Ids => _ids.Keys;

    public int Count => _count;

    public void Add(string id) => Interlocked.Add(ref _count, _ids.TryAdd(id, true) ? 1 : 0);

    public void Remove(string id) => Interlocked.Add(ref _count, _ids.TryRemove(id, out _) ? -1 : 0);
}
