namespace EmgCluster.Sessions.Plans;

/// <summary>Turns entered MVCs and calibrations into the references that each channel is analysed with.</summary>
internal static class ChannelReferences
{
    /// <param name="sources">What the session's devices send, oldest first. A calibration waits until its channel's unit is known.</param>
    public static SessionPlan Fit(SessionPlan plan, IReadOnlyList<TrackSource> sources)
    {
        var fitted = plan.Channels
            .Select(setup =>
                setup with
                {
                    References = Of(
                        setup,
                        sources
                            .LastOrDefault(source => source.Device == setup.Device && source.Format.Channels.Contains(setup.Channel))
                            ?.Format),
                })
            .ToArray();
        return fitted.SequenceEqual(plan.Channels) ? plan : plan with { Channels = fitted };
    }

    private static ChannelSettings? Of(ChannelSetup setup, TrackFormat? format)
    {
        if (setup.EnteredMvc is { } entered)
        {
            return new ChannelSettings(new MvcReference(entered));
        }

        if (setup.UseEarlierMvc == false
            || setup.Calibration is not { } measured
            || format is null
            || Units.Factor((measured.Device, measured.Unit), (setup.Device, format.UnitOf(setup.Channel))) is not { } factor)
        {
            return null;
        }

        // Rates of peaks hold for one sample rate only, and their threshold is a product of three amplitudes.
        var grading = measured.Grading is { } known && measured.Rate == format.Rate
            ? known with { PeakThreshold = known.PeakThreshold * factor * factor * factor }
            : null;
        return new ChannelSettings(
            new MvcReference(measured.Mvc, MvcSource.Measured) { Sustained = measured.SustainedMvc }.Times(factor),
            grading);
    }
}
