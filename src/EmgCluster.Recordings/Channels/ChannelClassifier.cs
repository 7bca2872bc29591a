using static EmgCluster.Recordings.Channels.ChannelVocabulary;

namespace EmgCluster.Recordings.Channels;

/// <summary>Decides what each channel of a file holds.</summary>
internal static class ChannelClassifier
{
    private enum Evidence
    {
        Against,
        None,
        Described,
        Likely,
        Named,
    }

    public static ChannelKind[] Classify(IReadOnlyList<StatedChannel> channels, IReadOnlyList<SignalShape> shapes)
    {
        var evidence = channels.Select((channel, i) => Weigh(channel, shapes[i])).ToArray();
        var live = Enumerable.Range(0, channels.Count).Where(i => !shapes[i].IsFlat).ToArray();

        // Where a file labels its EMG as such, or is a force plate's, a channel that says nothing of itself is a spare input.
        var anyNamed = live.Any(i => evidence[i] == Evidence.Named);
        var isEeg = channels.Any(channel => IsScalpSite(channel.Name, unmistakably: true));
        var sparesAreOther = anyNamed || live.Count(i => channels[i].Kind == ChannelKind.Other && IsOtherUnit(channels[i].Unit)) >= 6;
        var anyRaw = live.Any(i => evidence[i] != Evidence.Against && !shapes[i].IsSlow && !shapes[i].IsOneSided);

        ChannelKind Kind(StatedChannel channel, SignalShape shape, Evidence found) => found switch
        {
            _ when shape.IsFlat => ChannelKind.Empty,
            _ when SaysTiming(channel.Name) => ChannelKind.Timing,
            Evidence.Against => ChannelKind.Other,
            not Evidence.Named when isEeg && IsScalpSite(channel.Name, unmistakably: false) => ChannelKind.Other,
            Evidence.Described when anyNamed && SaysNothing(channel.Name) => ChannelKind.Other,
            Evidence.None when sparesAreOther && (SaysNothing(channel.Name) || shape.IsSlow) => ChannelKind.Other,
            Evidence.None when anyRaw && shape.IsSlow && shape.IsOneSided => ChannelKind.Other,
            _ when channel.Kind == ChannelKind.Envelope || shape.IsOneSided || (shape.IsSlow && SaysEnvelope(channel.Name)) => ChannelKind.Envelope,
            _ => ChannelKind.Emg,
        };

        return [.. channels.Select((channel, i) => Kind(channel, shapes[i], evidence[i]))];
    }

    private static Evidence Weigh(StatedChannel channel, SignalShape shape) => channel switch
    {
        { Kind: { } kind } => kind == ChannelKind.Other ? Evidence.Against : Evidence.Named,
        _ when IsOtherUnit(channel.Unit) => Evidence.Against,
        _ when SaysEmg(channel.Name) => OutweighsEmg(channel.Name) ? Evidence.Against : Evidence.Named,
        _ when SaysMuscle(channel.Name) => OutweighsEmg(channel.Name) ? Evidence.Against : Evidence.Likely,
        _ when SaysOther(channel.Name) || shape.IsCounter || shape.IsStepped => Evidence.Against,
        _ when IsSmallVoltage(channel.Unit) => Evidence.Likely,
        _ when SaysEmg(channel.Description) && !shape.IsSlow => Evidence.Described,
        _ => Evidence.None,
    };
}
