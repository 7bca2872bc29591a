using System.Collections.Concurrent;
using EmgCluster.Analysis;
using EmgCluster.Recordings;

namespace EmgCluster.Reports.Folders;

/// <summary>Analyses the recordings of a folder on all cores. A file that fails is a result like any other.</summary>
internal sealed class FolderAnalysis(RecordingAnalysis analysis, RecordingOptions options, IReadOnlyList<string>? channels, OutputFolder? output)
{
    /// <param name="onResult">Gets the results one at a time, in the folder's order whichever file finishes first.</param>
    /// <param name="onProgress">Gets the number of files that have finished.</param>
    public void Run(RecordingFolder folder, Action<FileResult> onResult, Action<int>? onProgress = null, CancellationToken cancellation = default)
    {
        var waiting = new Dictionary<long, FileResult>();
        var next = 0;
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount, CancellationToken = cancellation };
        Parallel.ForEach(Partitioner.Create(folder.Paths, EnumerablePartitionerOptions.NoBuffering), parallel, (path, _, index) =>
        {
            var result = Analyze(folder.Root, path, cancellation);
            lock (waiting)
            {
                waiting[index] = result;
                for (; waiting.Remove(next, out var ready); next++)
                {
                    output?.Add(ready);
                    onResult(ready);
                }

                onProgress?.Invoke(next + waiting.Count);
            }
        });
        output?.Complete();
    }

    private FileResult Analyze(string root, string path, CancellationToken cancellation)
    {
        string? format = null;
        try
        {
            using var recording = Recording.Open(Path.Combine(root, path), options);
            format = recording.Format;
            return output?.WriteReports(path, recording, analysis, channels, cancellation) ?? new FileResult(path, format, analysis(recording, null, cancellation));
        }
        catch (Exception e) when (e is not OperationCanceledException)
        {
            // Even a fault of our own in one file must not cost a cohort its results.
            return new FileResult(path, format, null, e is RecordingException or AnalysisException or IOException ? e.Message : $"{e.GetType().Name}: {e.Message}");
        }
    }
}
