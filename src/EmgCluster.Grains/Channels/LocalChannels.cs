using System.Collections.Concurrent;

namespace EmgCluster.Grains.Channels;

/// <summary>
/// The channel grains on this silo. A message to a grain costs more than analysing a frame's samples, so a device on the same silo
/// hands them over directly, through <see cref="ChannelGrain.TryProcess"/>.
/// </summary>
internal sealed class LocalChannels
{
    private readonly ConcurrentDictionary<GrainId, ChannelGrain> _grains = new();

    public int Count => _grains.Count;

    public void Add(ChannelGrain grain) => _grains[grain.GetGrainId()] = grain;

    public void Remove(ChannelGrain grain) => _grains.TryRemove(KeyValuePair.Create(grain.GetGrainId(), grain));

    /// <summary>Null if it is on another silo, or on none.</summary>
    public ChannelGrain? Find(IChannelGrain grain) => _grains.GetValueOrDefault(grain.GetGrainId());
}
