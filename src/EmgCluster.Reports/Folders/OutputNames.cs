using System.Text.RegularExpressions;

namespace EmgCluster.Reports.Folders;

/// <summary>Tells what a command wrote from what a person keeps in the same folder.</summary>
internal static partial class OutputNames
{
    /// <summary>The folder that <c>emg export</c> writes signals to.</summary>
    public const string Signals = "signals";

    /// <summary>A result takes this in front of its name if a person's own file has the plain one.</summary>
    public const string Fallback = "emg-";

    /// <summary>Whether a file was written here, by this run or an earlier one, and so is no recording and may be replaced.</summary>
    public static bool IsResult(string path)
    {
        var name = Path.GetFileName(path);
        if (!ResultName().IsMatch(name) || new FileInfo(path) is not { Exists: true, Length: > 0 })
        {
            return false;
        }

        using var reader = new StreamReader(path);
        var head = new char[1024];
        return ResultStart().IsMatch(head.AsSpan(0, reader.ReadBlock(head)));
    }

    public static bool IsExportedSignals(string folder) =>
        Path.GetFileName(folder) == Signals && IsResult(Path.Combine(Path.GetDirectoryName(folder)!, "export-files.csv"));

    [GeneratedRegex(
        "^(emg-)?(files|channels|contractions|repetitions|artifacts|events|trials|summary|index"
        + @"|(cycles|epochs|synergies|features|export)(-[a-z-]+)?)\.(csv|html)$")]
    private static partial Regex ResultName();

    [GeneratedRegex(
        "^(file,(status|channel|synergy|rank|first_channel|label,start_s),|channel,unit,trial_count,"
        + """|<!doctype html>.*<meta name="generator" content="EmgCluster">)""",
        RegexOptions.Singleline)]
    private static partial Regex ResultStart();
}
