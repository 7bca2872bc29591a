using EmgCluster.Protocol;

namespace EmgCluster.Gateway.Tests.Fixtures;

/// <summary>The receiving end of one stream, with a list for its log. NaN stands where it has recorded a gap.</summary>
internal sealed class ReceivedStream(Frame description)
{
    private long _durable;
    private bool _endIsDurable;

    public Frame Description => description;

    public List<float>[] Rows { get; } = [.. description.Channels.Select(_ => new List<float>())];

    public List<(long First, long Next)> Gaps { get; } = [];

    public long Next => Rows[0].Count;

    public bool Ended { get; private set; }

    /// <summary>False if the frame lies beyond a hole, and the sender is to go back.</summary>
    public bool Take(Frame frame)
    {
        if (Ended)
        {
            return true;
        }

        if (frame.First > Next)
        {
            if (frame.Resends)
            {
                return false;
            }

            Gaps.Add((Next, frame.First));
            Array.ForEach(Rows, row => row.AddRange(Enumerable.Repeat(float.NaN, (int)(frame.First - row.Count))));
        }

        var repeated = (int)Math.Min(Next - frame.First, frame.SampleCount);
        for (var channel = 0; channel < Rows.Length; channel++)
        {
            Rows[channel].AddRange(frame.Row(channel).Span[repeated..]);
        }

        Ended = frame.End && frame.Next == Next;
        return true;
    }

    public void Commit() => (_durable, _endIsDurable) = (Next, Ended);

    /// <summary>Forgets what was not committed.</summary>
    public void Crash()
    {
        Array.ForEach(Rows, row => row.RemoveRange((int)_durable, row.Count - (int)_durable));
        Gaps.RemoveAll(gap => gap.First >= _durable);
        Ended = _endIsDurable;
    }

    public Ack Ack(bool resend = false) => new(description.Stream, _durable, resend, _endIsDurable);
}
