using EmgCluster.Server.Api;
using EmgCluster.Server.Wards.Control;

namespace EmgCluster.Server.Review;

/// <summary>
/// What an upload says of its channels. Each list is empty, or has an item for each channel that is taken, in their order.
/// </summary>
internal sealed record UploadMuscles(string[] Muscles, string[] Sides, double[] Mvcs)
{
    public IReadOnlyList<ChannelSetup> SetupsOf(string device, IReadOnlyList<string> channels)
    {
        int[] lengths = [Muscles.Length, Sides.Length, Mvcs.Length];
        Require.That(
            Array.TrueForAll(lengths, length => length == 0 || length == channels.Count),
            $"Give muscle, side and mvc either not at all, or once for each of the channels: {string.Join(", ", channels)}.");
        if (lengths.Max() == 0)
        {
            return [];
        }

        var requests = channels.Select((channel, i) => new ChannelRequest(
            device,
            channel,
            Muscles.ElementAtOrDefault(i),
            Sides.ElementAtOrDefault(i) is { Length: > 0 } side ? side : null,
            Mvc: Mvcs.Length > 0 ? Mvcs[i] : null));
        return requests.Select(request => request.Checked()).ToArray();
    }
}
