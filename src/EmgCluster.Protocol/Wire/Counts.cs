namespace EmgCluster.Protocol.Wire;

/// <summary>Samples as int16 counts of a scale.</summary>
internal static class Counts
{
    private const short Lost = short.MinValue;

    public static double ScaleOf(ReadOnlySpan<double> scales, int channel) => scales.IsEmpty ? 1 : scales[scales.Length == 1 ? 0 : channel];

    public static float ToSample(short count, double scale) => count == Lost ? float.NaN : (float)(count * scale);

    public static short FromSample(float sample, double scale) =>
        float.IsNaN(sample) ? Lost : (short)Math.Clamp(Math.Round(sample / scale), -short.MaxValue, short.MaxValue);

    public static bool AreLossless(Frame frame, ReadOnlySpan<double> scales)
    {
        for (var channel = 0; channel < frame.Channels.Count; channel++)
        {
            var scale = ScaleOf(scales, channel);
            foreach (var sample in frame.Row(channel).Span)
            {
                if (BitConverter.SingleToInt32Bits(ToSample(FromSample(sample, scale), scale)) != BitConverter.SingleToInt32Bits(sample))
                {
                    return false;
                }
            }
        }

        return true;
    }
}
