namespace EmgCluster.Sessions.Views;

/// <summary>
/// One channel through all its tracks, as one run of samples on the session's clock. What lies between two tracks is a gap.
/// </summary>
/// <param name="Name">The channel's own name, unless the session has that name twice.</param>
internal sealed record SignalRow(string Name, ChannelSeries Series, ChannelSetup Setup, IReadOnlyList<RowPart> Parts)
{
    /// <summary>Tracks overlap by this little when the place of one is a little off.</summary>
    private const double OverlapSeconds = 0.5;

    /// <summary>A track overlaps the next by this share of its length when its device runs fast.</summary>
    private const double OverlapShare = 0.01;

    public long Length => Parts[^1].End;

    /// <summary>The muscle and its side, if they are known.</summary>
    public string? Label => Setup.Muscle is { } muscle ? $"{muscle} {Setup.Side}".TrimEnd() : null;

    /// <summary>
    /// Each track's channel as a row of its own that starts at its first sample, for an analysis that is to see what the live one did.
    /// </summary>
    public static List<SignalRow> Apart(SessionPlan plan, IEnumerable<ReportedChannel> channels) =>
        [
            .. channels.Select(
                (channel, place) =>
                    new SignalRow(channel.Name, channel.Series, plan.SetupOf(channel.Series.Id), [new RowPart(place, channel, 0)])),
        ];

    /// <summary>
    /// A row for each channel. Samples that two senders took at once under one name get a second row, so that none is hidden.
    /// </summary>
    public static List<SignalRow> Aligned(SessionPlan plan, IEnumerable<ReportedChannel> channels, SessionClock clock)
    {
        var rows = new List<List<RowPart>>();
        foreach (var series in channels.Index().GroupBy(channel => channel.Item.Series))
        {
            var own = new List<List<RowPart>>();
            foreach (var (place, channel) in series.OrderBy(channel => clock.OffsetOf(channel.Item.Track)))
            {
                var start = (long)Math.Round(clock.OffsetOf(channel.Track) * series.Key.Rate);
                var row = own.Find(parts =>
                    parts[^1].End - start <= Math.Max(OverlapSeconds * series.Key.Rate, OverlapShare * parts[^1].Channel.Track.Length));
                if (row is null)
                {
                    row = [];
                    own.Add(row);
                }

                row.Add(new RowPart(place, channel, Math.Max(start, row.LastOrDefault()?.End ?? 0)));
            }

            rows.AddRange(own);
        }

        return rows.ConvertAll(parts => new SignalRow(
            NameOf(parts[0].Channel, rows),
            parts[0].Channel.Series,
            plan.SetupOf(parts[0].Channel.Series.Id),
            parts));
    }

    private static string NameOf(ReportedChannel first, List<List<RowPart>> rows)
    {
        var namesakes = rows.Select(parts => parts[0].Channel).Where(other => other.OwnName == first.OwnName).ToList();
        return namesakes.Count == 1 ? first.OwnName
            : namesakes.Count(other => other.Track.Device == first.Track.Device) == 1 ? $"{first.OwnName} ({first.Track.Device})"
            : first.Name;
    }
}

/// <param name="Place">The channel's place in the report.</param>
/// <param name="Start">Where the track's first sample lies in the row.</param>
internal sealed record RowPart(int Place, ReportedChannel Channel, long Start)
{
    public long End => Start + Channel.Track.Length;
}
