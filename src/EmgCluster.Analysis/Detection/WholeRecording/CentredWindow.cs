namespace EmgCluster.Analysis.Detection;

/// <summary>Moving statistics over a window centred on each sample. NaN is a sample to leave out, and stays NaN.</summary>
internal static class CentredWindow
{
    public static float[] Rms(ReadOnlySpan<float> values, double windowSamples) => Slide(values, windowSamples, squared: true);

    public static float[] MeanMagnitude(ReadOnlySpan<float> values, double windowSamples) => Slide(values, windowSamples, squared: false);

    /// <summary>Divides by the samples that are there, so that neither end of a recording reads low.</summary>
    private static float[] Slide(ReadOnlySpan<float> values, double windowSamples, bool squared)
    {
        var width = Math.Max(1, (int)Math.Round(windowSamples));
        var ahead = (width - 1) / 2;
        var result = new float[values.Length];
        var (sum, count) = (0.0, 0);
        for (var centre = -ahead; centre < values.Length; centre++)
        {
            var (entering, leaving) = (centre + ahead, centre + ahead - width);
            if (entering < values.Length)
            {
                Book(values[entering], 1);
            }

            if (leaving >= 0)
            {
                Book(values[leaving], -1);
            }

            if (centre >= 0)
            {
                var mean = Math.Max(sum, 0) / count;
                result[centre] = float.IsFinite(values[centre]) ? (float)(squared ? Math.Sqrt(mean) : mean) : float.NaN;
            }
        }

        return result;

        void Book(double value, int sign)
        {
            if (double.IsFinite(value))
            {
                sum += sign * (squared ? value * value : Math.Abs(value));
                count += sign;
            }
        }
    }
}
