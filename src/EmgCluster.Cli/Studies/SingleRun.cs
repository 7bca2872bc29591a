using EmgCluster.Cli.Shell;
using EmgCluster.Recordings;
using EmgCluster.Reports.Folders;

namespace EmgCluster.Cli.Studies;

/// <summary>A command on one recording: notes on standard error, and the report on standard output.</summary>
internal static class SingleRun
{
    /// <summary>Analyses the recording, and writes the folder of <c>--out</c> if there is one.</summary>
    public static TReport Analyze<TReport>(FileJob<TReport> job, Input input, Recording recording, CancellationToken cancellation)
        where TReport : class, IFileReport
    {
        using var output = input.Out is { } folder ? new OutputFolder<TReport>(folder, job) : null;
        var task = new FileTask(recording, recording.Name) { FullPath = input.Path, OutputRoot = output?.Root };
        var report = job.Run(task, cancellation);
        output?.WriteAlone(task, report);
        Terminal.Warn(report.Digest.Notes);
        return report;
    }

    /// <param name="print">Writes the report for a person to read.</param>
    public static int Print(IFileReport report, bool json, Action<TextWriter> print)
    {
        using var output = Console.OpenStandardOutput();
        if (json)
        {
            report.WriteJson(output);
            return ExitCode.Success;
        }

        using var text = new StreamWriter(output);
        print(text);
        return ExitCode.Success;
    }
}
