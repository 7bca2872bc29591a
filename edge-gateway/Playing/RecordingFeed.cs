using EmgCluster.Recordings;

namespace EmgCluster.Gateway.Playing;

/// <summary>One pass over channels of a recording that have the same rate and length.</summary>
internal sealed class RecordingFeed(Recording recording, IReadOnlyList<int> channels)
    : SampleFeed(LayoutOf([.. channels.Select(i => recording.Channels[i])])), IDisposable
{
    private readonly IEnumerator<SampleBlock> _blocks = recording.Read(channels).GetEnumerator();
    private int _offset;
    private int _blockLength;

    public override int Read(Span<float> rows, int length)
    {
        var filled = 0;
        while (filled < length && (_offset < _blockLength || NextBlock()))
        {
            var run = Math.Min(length - filled, _blockLength - _offset);
            for (var channel = 0; channel < channels.Count; channel++)
            {
                _blocks.Current[channel].Slice(_offset, run).CopyTo(rows[((channel * length) + filled)..]);
            }

            filled += run;
            _offset += run;
        }

        return filled;
    }

    public void Dispose() => _blocks.Dispose();

    private static SignalLayout LayoutOf(ChannelInfo[] channels) =>
        new(channels[0].Rate, [.. channels.Select(channel => channel.Name)], [.. channels.Select(channel => channel.Unit)])
        {
            Envelopes = [.. channels.Where(channel => channel.Kind == ChannelKind.Envelope).Select(channel => channel.Name)],
        };

    private bool NextBlock()
    {
        var found = _blocks.MoveNext();
        _offset = 0;
        _blockLength = found ? _blocks.Current[0].Length : 0;
        return found;
    }
}
