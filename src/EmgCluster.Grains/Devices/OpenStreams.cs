using EmgCluster.Protocol;
using static System.FormattableString;

namespace EmgCluster.Grains.Devices;

/// <summary>
/// The streams that a device grain has in memory. It lets a new one in only within the limits, and never at the cost of a live one.
/// </summary>
internal sealed class OpenStreams(string device, DeviceServices services)
{
    /// <summary>A stream that has been quiet this long may leave memory to make room.</summary>
    private static readonly TimeSpan Quiet = TimeSpan.FromSeconds(10);

    /// <summary>A refusal is repeated this long without asking again, since the refused stream's frames keep coming.</summary>
    private static readonly TimeSpan RefusalLife = TimeSpan.FromSeconds(2);

    private readonly Dictionary<string, FrameError> _refusals = [];
    private long _refusalsSince;
    private int _heldChannels;

    public List<DeviceStream> All { get; } = [];

    /// <summary>The stream of a frame that has just come.</summary>
    /// <exception cref="StreamException">There is no room for it.</exception>
    public async ValueTask<DeviceStream> Of(Frame frame)
    {
        var stream = Find(frame.Stream) ?? await Admit(frame);
        stream.HeardAt = services.Clock.GetTimestamp();
        return stream;
    }

    /// <summary>A stream whose track is to be sealed, for which there is always room.</summary>
    public async ValueTask<DeviceStream> Named(string name) =>
        Find(name) ?? await Add(name, await services.Tracks.LastOfStreamAsync(device, name));

    /// <summary>Tells the silo how many channels are open, if that has changed.</summary>
    public void Account()
    {
        var channels = 0;
        foreach (var stream in All)
        {
            channels += stream.OpenTrack?.Format.Channels.Count ?? 0;
        }

        if (channels != _heldChannels)
        {
            _heldChannels = channels;
            services.Admission.Hold(device, channels);
        }
    }

    /// <summary>Gives up what is not on disk.</summary>
    public void Forget()
    {
        All.ForEach(stream => stream.Abandon());
        All.Clear();
        Account();
    }

    private DeviceStream? Find(string name)
    {
        foreach (var stream in All)
        {
            if (stream.Name == name)
            {
                return stream;
            }
        }

        return null;
    }

    private bool IsLive(DeviceStream stream) => stream.OpenTrack is not null && services.Clock.GetElapsedTime(stream.HeardAt) < Quiet;

    private async Task<DeviceStream> Admit(Frame frame)
    {
        var most = services.Admission.Limits.Streams;
        if (All.Count(IsLive) >= most)
        {
            var cause = Invariant($"A device may send {most} streams at once. End one, or put channels of one rate in one stream.");
            throw new StreamException(LimitReasons.Error(frame.Stream, LimitReasons.Streams, cause));
        }

        if (services.Clock.GetElapsedTime(_refusalsSince) > RefusalLife)
        {
            _refusals.Clear();
            _refusalsSince = services.Clock.GetTimestamp();
        }

        if (_refusals.TryGetValue(frame.Stream, out var earlier))
        {
            throw new StreamException(earlier);
        }

        var last = await services.Tracks.LastOfStreamAsync(device, frame.Stream);
        if (last is null)
        {
            Account();
            if (await services.Admission.Admit(device, frame) is { } refusal)
            {
                throw new StreamException(_refusals[frame.Stream] = refusal);
            }

            _heldChannels += frame.Channels.Count;
        }

        return await Add(frame.Stream, last);
    }

    private async Task<DeviceStream> Add(string name, Track? last)
    {
        while (All.Count >= services.Admission.Limits.Streams
            && All.Where(stream => !IsLive(stream)).MinBy(stream => stream.HeardAt) is { } idle)
        {
            await idle.Suspend();
            All.Remove(idle);
        }

        All.Add(new DeviceStream(device, name, last, services));
        return All[^1];
    }
}
