using EmgCluster.Analysis;
using EmgCluster.Grains;
using EmgCluster.Grains.Calibration;
using EmgCluster.Grains.Sessions;
using EmgCluster.Storage.Sessions;
using static System.FormattableString;

namespace EmgCluster.Server.Sessions;

/// <summary>One channel of one track, as a report has it.</summary>
/// <param name="Name">The channel's own name, unless the session has that name twice.</param>
internal sealed record ReportedChannel(Track Track, int Index, string Name)
{
    public string OwnName => Track.Format.Channels[Index];

    /// <summary>Every channel of these tracks, in the order of a report.</summary>
    public static List<ReportedChannel> Of(IReadOnlyList<Track> tracks)
    {
        var all = tracks.SelectMany(track => track.Format.Channels.Select((name, index) => new ReportedChannel(track, index, name))).ToList();
        var byName = all.ToLookup(channel => channel.Name);
        return all.ConvertAll(channel => byName[channel.Name].Count() == 1 ? channel : channel with
        {
            Name = byName[channel.Name].Count(other => other.Track.Device == channel.Track.Device) == 1
                ? $"{channel.Name} ({channel.Track.Device})"
                : Invariant($"{channel.Name} ({channel.Track.Device}, track {channel.Track.Number})"),
        });
    }
}

/// <summary>Builds a session's report from its stored findings, with the code that builds a file's.</summary>
internal sealed class SessionReporter(TrackStore tracks, EventStore events, AnalysisStore analyses)
{
    /// <param name="analysis">The id of a further analysis; null for the session's own report.</param>
    public async Task<AnalysisReport> ReportAsync(SessionRecord session, string? analysis) => analysis is null
        ? await ReportAsync(session)
        : await analyses.ReportAsync(session.Id, analysis) ?? throw new RefusalException(Refusal.NotFound, "The session has no such analysis.");

    public async Task<AnalysisReport> ReportAsync(SessionRecord session)
    {
        var all = await tracks.OfSessionAsync(session.Id);
        var findings = new List<((int?, string?) Channel, Finding Finding)>();
        var calibrations = new CalibrationLog();
        await foreach (var stored in events.ReadAsync(session))
        {
            calibrations.Add(stored);
            if (FindingEvents.Counted(stored) is { } finding)
            {
                findings.Add(((stored.Track, stored.Channel), finding));
            }
        }

        var byChannel = findings.ToLookup(found => found.Channel, found => found.Finding);
        var settingsOf = all.ToDictionary(track => track.Number, track => SettingsOf(session, track));
        var channels = ReportedChannel.Of(all).ConvertAll(channel =>
        {
            var (track, format) = (channel.Track, channel.Track.Format);
            var report = ChannelReport.Build(
                channel.OwnName, format.Units[channel.Index], format.Rate, track.Length, settingsOf[track.Number], byChannel[(track.Number, channel.OwnName)], calibrations.SpansOf(track.Number));
            return report with { Name = channel.Name };
        });
        return AnalysisReport.Create(SettingsOf(session, all), channels, [.. Notes(session, all)]);
    }

    /// <summary>The settings that give this report from the exported samples: each channel's references stand under its reported name.</summary>
    public static AnalysisSettings SettingsOf(SessionRecord session, IReadOnlyList<Track> tracks) => ReportedChannel.Of(tracks).Aggregate(
        session.Plan.Settings,
        (settings, channel) => session.Plan.SettingsFor(channel.Track.Device).Channels?.GetValueOrDefault(channel.OwnName) is { } own ? settings.WithChannel(channel.Name, own) : settings);

    /// <summary>The plan's settings, unless they do not suit the track and it went on with others.</summary>
    public static AnalysisSettings SettingsOf(SessionRecord session, Track track) =>
        session.Plan.SettingsFor(track.Device) is var planned && PlanRules.FaultIn(planned, track.Format) is null ? planned : track.LatestSettings;

    private static IEnumerable<string> Notes(SessionRecord session, List<Track> tracks)
    {
        if (session.ClosedAt is null)
        {
            yield return "The session is still open, so this report is not final.";
        }

        if (session.Plan.Continues is { } earlier)
        {
            yield return $"These samples came after session {earlier} had closed for its device's silence. Seconds count from the first of them.";
        }

        foreach (var track in tracks)
        {
            if (track.Settings.Count > 1)
            {
                var times = string.Join(", ", track.Settings.Skip(1).Select(change => Invariant($"{change.Position / track.Format.Rate:0.##} s")));
                yield return $"The settings for {track.Device} changed at {times}. Each contraction was found with those then in force, and is judged by the last.";
            }

            if (PlanRules.FaultIn(session.Plan.SettingsFor(track.Device), track.Format) is { } fault)
            {
                yield return $"The session's settings were not used for {track.Device}. {fault}";
            }
        }
    }
}
