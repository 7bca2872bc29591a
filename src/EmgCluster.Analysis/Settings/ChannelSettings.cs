namespace EmgCluster.Analysis;

/// <summary>One channel's own references. What is null comes from the settings for all channels.</summary>
public sealed record ChannelSettings(MvcReference? Mvc = null, GradingCalibration? Grading = null);
