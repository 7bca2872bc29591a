using EmgCluster.Analysis;
using EmgCluster.Contracts;
using EmgCluster.Storage.Sessions;

namespace EmgCluster.Grains.Sessions;

/// <summary>Which channel totals belong to. A device's next stream carries on the totals of its last if the layout is the same.</summary>
internal readonly record struct ChannelKey(string Device, string Name, double Rate, string? Unit)
{
    public static ChannelKey Of(Track track, int channel) => new(track.Device, track.Format.Channels[channel], track.Format.Rate, track.Format.Units[channel]);
}

/// <summary>The running totals of one channel within a session. Adding a finding costs the same however old the session is.</summary>
internal sealed class ChannelTotals(ChannelKey key, AnalysisSettings settings)
{
    private SignalQuality _quality;

    public ChannelKey Key => key;

    public ContractionTally Tally { get; } = new(key.Rate, settings.ForChannel(key.Name));

    public void Add(Finding finding)
    {
        switch (finding)
        {
            case Contraction contraction:
                Tally.Add(contraction);
                break;
            case QualityChange change:
                _quality = change.Quality;
                break;
        }
    }

    /// <summary>A new track's pipeline starts out good, and says so only if it stops being.</summary>
    public void StartTrack() => _quality = SignalQuality.Good;

    public void Reconfigure(AnalysisSettings deviceSettings) => Tally.Reconfigure(deviceSettings.ForChannel(key.Name));

    public ChannelStatus Status(long samples) => new()
    {
        Device = key.Device,
        Name = key.Name,
        Unit = key.Unit,
        Rate = key.Rate,
        Seconds = samples / key.Rate,
        ContractionCount = Tally.Count,
        Quality = JsonName.Of(_quality),
        Advice = QualityRules.Advice(_quality),
    };
}
