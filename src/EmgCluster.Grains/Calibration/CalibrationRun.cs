using EmgCluster.Storage.Sessions;

namespace EmgCluster.Grains.Calibration;

/// <summary>The samples of one track that belong to a calibration, up to and not including <paramref name="To"/>.</summary>
/// <param name="Channels">Those being calibrated. The others do no repetitions meanwhile either.</param>
[GenerateSerializer, Immutable]
internal sealed record CalibrationSpan(int Track, long From, long To, IReadOnlyList<string> Channels);

/// <summary>One attempt at a calibration. Its result is never stored, since it follows from the stored samples.</summary>
[GenerateSerializer, Immutable]
internal sealed record CalibrationRun(DateTimeOffset StartedAt, IReadOnlyList<CalibrationSpan> Spans)
{
    /// <summary>An attempt that nobody finishes ends by itself after this much signal, so that repetitions count again.</summary>
    public const double LongestSeconds = 120;

    public bool IsRecording(IReadOnlyList<Track> tracks) => Spans.Any(span => span.Channels.Count > 0 && tracks[span.Track - 1] is { IsOpen: true } track && track.Length < span.To);

    public string State(IReadOnlyList<Track> tracks) => IsRecording(tracks) ? "recording" : "finished";

    /// <summary>The same, ending at what is on disk.</summary>
    public CalibrationRun Ended(IReadOnlyList<Track> tracks) => this with { Spans = Spans.Select(span => span with { To = Math.Min(span.To, tracks[span.Track - 1].Length) }).ToArray() };
}
