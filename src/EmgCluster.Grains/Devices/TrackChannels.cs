using System.Runtime.InteropServices;
using EmgCluster.Grains.Channels;
using EmgCluster.Storage.Samples;
using EmgCluster.Storage.Sessions;

namespace EmgCluster.Grains.Devices;

/// <summary>A track's channel grains under one lease, led as one. After any failure they are in doubt, and are opened anew.</summary>
internal sealed class TrackChannels
{
    private readonly long _lease = Random.Shared.NextInt64();
    private readonly IChannelGrain[] _grains;
    private readonly ValueTask<ChannelResult>[] _calls;
    private readonly TimeProvider _clock;
    private ChannelGrain?[] _local = [];
    private IReadOnlyList<SettingsChange> _settings;

    private TrackChannels(IChannelGrain[] grains, IReadOnlyList<SettingsChange> settings, TimeProvider clock)
    {
        _grains = grains;
        _settings = settings;
        _clock = clock;
        _calls = new ValueTask<ChannelResult>[grains.Length];
    }

    /// <summary>Results are to carry the levels that a programme is scored on.</summary>
    public bool WantsLevels { get; set; }

    /// <summary>Brings every channel to the track's stored length: from its checkpoint, and then from the log.</summary>
    public static async Task<TrackChannels> Open(Track track, DeviceServices services)
    {
        using var activity = Telemetry.Activities.StartActivity("open channels");
        var channels = new TrackChannels(services.Grains.ChannelsOf(track), track.Settings, services.Clock);
        var positions = await Task.WhenAll(channels._grains.Select((grain, i) =>
            grain.Open(new ChannelLease(channels._lease, track.Format.Channels[i], track.Format.Rate, track.Settings, track.Length)
            {
                From = services.Silo.SiloAddress,
                Unit = track.Format.Units[i],
                IsEnvelope = track.Format.IsEnvelope(track.Format.Channels[i]),
            })));
        channels._local = Array.ConvertAll(channels._grains, services.Channels.Find);
        activity?.SetTag("emg.replayed_seconds", (track.Length - positions.Min()) / track.Format.Rate);
        if (positions.Min() < track.Length)
        {
            // What the replay finds was stored with these samples, so it is thrown away.
            await foreach (var chunk in services.Log.ReadAsync(track.Id, positions.Min(), track.Length))
            {
                await channels.Process(chunk.Position, channel => Decode(chunk, channel), track.Length, track.Settings, ends: false);
            }

            await channels.Process(track.Length, _ => default, track.Length, track.Settings, ends: false);
        }

        return channels;
    }

    public async ValueTask<ChannelResult[]> Process(
        long position,
        Func<int, ReadOnlyMemory<byte>> row,
        long stored,
        IReadOnlyList<SettingsChange> settings,
        bool ends)
    {
        var news = ReferenceEquals(settings, _settings) ? null : _settings = settings;
        var now = _clock.GetUtcNow();
        for (var i = 0; i < _grains.Length; i++)
        {
            var work = new ChannelWork(_lease, position, row(i), stored, news, ends, WantsLevels);
#pragma warning disable CA2012 // Each is awaited once, below; a Task for each would be allocated for every frame.
            _calls[i] = _local[i] is { } local && local.TryProcess(work, now, out var result) ? new(result) : _grains[i].Process(work);
#pragma warning restore CA2012
        }

        // The last channel is the likeliest to finish last, so waiting for it first wakes this grain only once.
        var results = new ChannelResult[_grains.Length];
        for (var i = _grains.Length - 1; i >= 0; i--)
        {
            results[i] = await _calls[i];
        }

        // The finished calls hold their results, which the garbage collector would otherwise keep for every bed.
        Array.Clear(_calls);

        return results;
    }

    public Task Suspend(long stored) => Task.WhenAll(_grains.Select(grain => grain.Suspend(_lease, stored)));

    private static byte[] Decode(Chunk chunk, int channel)
    {
        var bytes = GC.AllocateUninitializedArray<byte>(chunk.Count * sizeof(float));
        ChunkCodec.Decode(chunk, channel, MemoryMarshal.Cast<byte, float>(bytes.AsSpan()));
        return bytes;
    }
}
