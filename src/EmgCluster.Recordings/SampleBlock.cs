namespace EmgCluster.Recordings;

/// <summary>
/// The next samples of some channels. Channels of one rate have equally many until they end; any may have none.
/// A reader fills the same block again, so its samples are valid only until the next one.
/// </summary>
public sealed class SampleBlock
{
    private readonly float[][] _samples;
    private readonly int[] _lengths;

    public SampleBlock(int channelCount)
    {
        _samples = new float[channelCount][];
        _lengths = new int[channelCount];
        Array.Fill(_samples, []);
    }

    public int ChannelCount => _samples.Length;

    /// <summary>The samples of the channel at this place in the list given to <see cref="Recording.Read"/>. NaN is a gap.</summary>
    public ReadOnlySpan<float> this[int channel] => _samples[channel].AsSpan(0, _lengths[channel]);

    /// <summary>For readers: sets a channel's length, keeping the samples that it has, and gives all of them to be filled.</summary>
    public Span<float> Resize(int channel, int length)
    {
        if (_samples[channel].Length < length)
        {
            Array.Resize(ref _samples[channel], Math.Max(length, 2 * _samples[channel].Length));
        }

        _lengths[channel] = length;
        return _samples[channel].AsSpan(0, length);
    }
}
