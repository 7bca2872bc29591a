using EmgCluster.Analysis;
using EmgCluster.Contracts;
using EmgCluster.Storage.Sessions;

namespace EmgCluster.Grains.Channels;

/// <summary>
/// A pipeline that follows its track's history of settings. A change takes effect just before the sample at its position,
/// so a checkpoint at that very position is still of the settings before it.
/// </summary>
internal sealed class LiveChannel : IPassiveSink
{
    private const int ReadingsPerPoint = 4;
    private const int MostPoints = 50;

    private readonly ChannelLease _lease;
    private readonly ChannelPipeline _pipeline;
    private readonly List<Finding> _findings = [];
    private readonly Queue<float> _envelope = new();
    private LevelCollector? _levels;
    private int _applied;
    private int _readings;

    /// <exception cref="AnalysisException">The checkpoint is damaged, or of another version.</exception>
    public LiveChannel(ChannelLease lease, Checkpoint? checkpoint)
    {
        _lease = lease;
        Settings = lease.Settings;
        _applied = Math.Max(1, Settings.Count(change => change.Position < checkpoint?.Position));
        var settings = OwnSettings(Settings[_applied - 1]);
        _pipeline = checkpoint is null ? new ChannelPipeline(lease.Rate, settings) : ChannelPipeline.Restore(checkpoint.Pipeline, settings);
    }

    public IReadOnlyList<SettingsChange> Settings { get; set; }

    public bool WantsLevels
    {
        set => _levels = value ? _levels ?? new LevelCollector(_pipeline.RateHz) : null;
    }

    public long Position => _pipeline.Position;

    public void Take(long position, ReadOnlySpan<float> samples)
    {
        while (Position < position)
        {
            _pipeline.Skip(Math.Min(position, NextChange()) - Position, this);
        }

        while (Position < position + samples.Length)
        {
            var until = Math.Min(position + samples.Length, NextChange());
            _pipeline.Process(samples[(int)(Position - position)..(int)(until - position)], this);
        }
    }

    public void Complete() => _pipeline.Complete(this);

    public Checkpoint Save() => new(Position, _pipeline.Save());

    /// <summary>What has come out since the last call.</summary>
    public ChannelResult TakeResult()
    {
        var latest = _pipeline.Latest;
        var tick = new ChannelTick
        {
            Name = _lease.Name,
            Envelope = _envelope.ToArray(),
            Level = latest.Level,
            SmoothedLevel = latest.SmoothedLevel,
            SecondsOnTarget = latest.SecondsOnTarget,
            Threshold = latest.Threshold,
            State = JsonName.Of(latest.State),
            Grade = JsonName.Of(latest.Grade),
        };
        var result = new ChannelResult(tick, [.. _findings], _levels?.Take(channel: 0) ?? []);
        _findings.Clear();
        _envelope.Clear();
        return result;
    }

    void IPipelineSink.OnFinding(Finding finding) => _findings.Add(finding);

    void IPipelineSink.OnReading(in Reading reading)
    {
        _levels?.Add(reading);
        if (++_readings < ReadingsPerPoint)
        {
            return;
        }

        _readings = 0;
        if (_envelope.Count == MostPoints)
        {
            _envelope.Dequeue();
        }

        _envelope.Enqueue(reading.Envelope);
    }

    private AnalysisSettings OwnSettings(SettingsChange change) => change.Settings.ForSource(_lease.Name, _lease.Unit, _lease.IsEnvelope);

    /// <summary>Applies the changes that are due, and returns the position of the next.</summary>
    private long NextChange()
    {
        while (_applied < Settings.Count && Settings[_applied].Position <= Position)
        {
            _pipeline.Reconfigure(OwnSettings(Settings[_applied++]));
        }

        return _applied < Settings.Count ? Settings[_applied].Position : long.MaxValue;
    }
}
