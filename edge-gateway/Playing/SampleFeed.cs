namespace EmgCluster.Gateway.Playing;

/// <summary>Samples that are there whenever they are asked for, as a file's or a simulator's are.</summary>
internal abstract class SampleFeed(SignalLayout layout)
{
    public SignalLayout Layout => layout;

    /// <summary>Fills one row of <paramref name="length"/> for each channel, and returns how much of each: less only at the end.</summary>
    public abstract int Read(Span<float> rows, int length);

    public void Skip(long count)
    {
        const int Length = 4096;
        var rows = new float[Length * layout.Channels.Count];
        while (count > 0 && Read(rows, (int)Math.Min(count, Length)) is > 0 and var read)
        {
            count -= read;
        }
    }
}
