using EmgCluster.Analysis;
using EmgCluster.Cli.Shell;
using EmgCluster.Recordings;
using EmgCluster.Reports;

namespace EmgCluster.Cli.Calibrate;

/// <summary>A file of maximal efforts, calibrated.</summary>
internal sealed class MvcSession
{
    private readonly Recording _source;
    private readonly IReadOnlyList<(ChannelInfo Channel, MvcCalibration Calibration)> _channels;

    /// <exception cref="UsageException">No channel holds an effort.</exception>
    public MvcSession(Recording source, AnalysisSettings settings, IReadOnlyList<string>? channels)
    {
        (_source, _channels) = (source, RecordingCalibrator.FromMaximalEfforts(source, settings, channels));
        if (_channels.All(entry => entry.Calibration.Mvc is null))
        {
            var hold = settings.Detector == DetectorKind.Hold ? "" : " If the whole file is one effort, pass --hold to emg calibrate, or --detector hold to emg analyze.";
            throw new UsageException($"{source.Name}: {string.Join(' ', _channels[0].Calibration.ReasonsToRepeat)}{hold}");
        }
    }

    /// <summary>Each reason to repeat the efforts once, with the channels that it is about.</summary>
    public IEnumerable<string> Notes => _channels
        .SelectMany(entry => entry.Calibration.ReasonsToRepeat, (entry, reason) => (entry.Channel.Name, Reason: reason))
        .GroupBy(entry => entry.Reason, entry => entry.Name, (reason, names) => $"Calibration of {string.Join(", ", names)}: {reason}");

    public MvcCalibration? Of(string channel) => _channels.FirstOrDefault(entry => entry.Channel.Name == channel).Calibration;

    public AnalysisSettings ApplyTo(AnalysisSettings settings) => _channels
        .Where(entry => entry.Calibration.Mvc is not null)
        .Aggregate(settings, (result, entry) => result.WithChannel(entry.Channel.Name, entry.Calibration.References));

    /// <summary>Refuses channels that share no name with this file's, or share a name but not its rate and unit.</summary>
    public void RequireFit(IReadOnlyList<ChannelInfo> channels)
    {
        var pairs = _channels.Select(entry => entry.Channel).Join(channels, own => own.Name, other => other.Name, ValueTuple.Create, StringComparer.OrdinalIgnoreCase).ToList();
        if (pairs.Count == 0)
        {
            throw new UsageException($"{_source.Name} has no channel named \"{channels[0].Name}\", or like any other to be analysed. Calibrate from a recording with the same channel names.");
        }

        pairs.ForEach(pair => RecordingCalibrator.RequireAlike(_source, pair.Item1, pair.Item2));
    }
}
