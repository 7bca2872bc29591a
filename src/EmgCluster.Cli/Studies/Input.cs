using EmgCluster.Recordings;
using EmgCluster.Reports.Events;
using EmgCluster.Reports.Folders;
using EmgCluster.Reports.Studies;
using EmgCluster.Reports.Validation;

namespace EmgCluster.Cli.Studies;

/// <summary>What the flags of <see cref="InputOptions"/> came to.</summary>
internal sealed record Input(string Path, bool Json, string? Out, double? Rate, IReadOnlyList<string>? Channels, EventSources Events)
{
    public SideFile<CorrectionFile>? Marks { get; init; }

    /// <summary>Which part of a file to read, and in which encoding.</summary>
    public RecordingOptions Format { get; init; } = new();

    public StudyDesign? Design { get; init; }

    public string? Manifest { get; init; }

    public MvcRule? MvcRule { get; init; }

    public bool IsFolder => Directory.Exists(Path);

    /// <summary>A folder may mix files that state their rate with files that do not, so there <c>--rate</c> overrules none.</summary>
    public RecordingOptions Options => IsFolder ? Format with { FallbackRate = Rate } : Format with { Rate = Rate };

    /// <summary>The tables that were given for a recording, which are no recordings themselves.</summary>
    public IEnumerable<string> SideFilesOf(string recordingPath) =>
        Events.TablesOf(recordingPath).Append(Marks?.PathFor(recordingPath)).Append(Manifest).OfType<string>();
}
