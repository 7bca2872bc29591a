using System.Collections.Concurrent;

namespace EmgCluster.Analysis.Pipeline;

/// <summary>
/// Lets channels share read-only tables, which keeps them in the processor's cache. Devices choose the rates, so the keys are
/// bounded: a full cache is emptied, and the channels keep what they hold.
/// </summary>
internal sealed class DesignCache<TKey, TDesign>(Func<TKey, TDesign> make)
    where TKey : notnull
{
    private const int Capacity = 64;

    private readonly ConcurrentDictionary<TKey, TDesign> _designs = new();

    public TDesign Get(TKey key)
    {
        if (_designs.TryGetValue(key, out var design))
        {
            return design;
        }

        if (_designs.Count >= Capacity)
        {
            _designs.Clear();
        }

        return _designs.GetOrAdd(key, make);
    }
}
