namespace EmgCluster.Sessions.Scoring;

/// <summary>
/// Compares left with right by amplitude. It does not divide by each side's MVC, which would make a weak side look like the strong one.
/// </summary>
internal static class SymmetryRules
{
    public static MuscleSymmetry[] Of(IReadOnlyList<ChannelStatus> channels) =>
    [
        .. from channel in channels
           where channel is { Muscle: not null, Side: not null }
           group channel by channel.Muscle!.ToUpperInvariant() into muscle
           let left = muscle.LastOrDefault(channel => channel.Side == ChannelSetup.Left)
           let right = muscle.LastOrDefault(channel => channel.Side == ChannelSetup.Right)
           where left is not null && right is not null
           select Compare(left, right),
    ];

    private static MuscleSymmetry Compare(ChannelStatus left, ChannelStatus right)
    {
        var symmetry = new MuscleSymmetry { Muscle = left.Muscle! };
        if ((Obstacle(left) ?? Obstacle(right)) is { } obstacle)
        {
            return symmetry with { Reason = obstacle };
        }

        if (Units.Factor((right.Device, right.Unit), (left.Device, left.Unit)) is not { } factor)
        {
            return symmetry with { Reason = "The two sides are not known to be in units that can be compared." };
        }

        var leftPeak = left.MeanPeakAmplitude!.Value;
        var rightPeak = right.MeanPeakAmplitude!.Value * factor;
        return symmetry with
        {
            Percent = 100 * Math.Min(leftPeak, rightPeak) / Math.Max(leftPeak, rightPeak),
            Weaker = leftPeak < rightPeak ? ChannelSetup.Left : rightPeak < leftPeak ? ChannelSetup.Right : null,
            Left = leftPeak,
            Right = rightPeak,
            Unit = left.Unit,
        };
    }

    private static string? Obstacle(ChannelStatus channel) =>
        channel.Unscored is not null ? $"The {channel.Side} side's signal is too poor to score."
        : channel.MeanPeakAmplitude is not > 0 ? $"The {channel.Side} side has no repetition."
        : null;
}
