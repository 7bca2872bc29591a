using EmgCluster.Analysis;
using EmgCluster.Contracts;
using EmgCluster.Storage;

namespace EmgCluster.Grains.Calibration;

/// <summary>A session's calibrations, as its events tell them.</summary>
internal sealed class CalibrationLog
{
    private readonly List<CalibrationRun> _runs = [];
    private bool _pending;

    /// <summary>The one that has been neither accepted nor cancelled.</summary>
    public CalibrationRun? Pending => _pending ? _runs[^1] : null;

    public int Count => _runs.Count;

    public void Add(SessionEvent lasting)
    {
        switch (lasting.Type)
        {
            case SessionEventTypes.CalibrationStarted:
                _runs.Add(StoredJson.Read<CalibrationRun>(lasting.Detail!));
                _pending = true;
                break;
            case SessionEventTypes.CalibrationEnded:
                _runs[^1] = StoredJson.Read<CalibrationRun>(lasting.Detail!);
                break;
            case SessionEventTypes.CalibrationClosed or SessionEventTypes.Closed:
                _pending = false;
                break;
        }
    }

    /// <summary>The samples of a track that were taken during a calibration.</summary>
    public IReadOnlyList<SampleSpan> SpansOf(int track) =>
        [.. _runs.SelectMany(run => run.Spans).Where(span => span.Track == track).Select(span => new SampleSpan(span.From, span.To))];
}
