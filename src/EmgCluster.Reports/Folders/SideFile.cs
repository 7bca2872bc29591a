namespace EmgCluster.Reports.Folders;

/// <summary>
/// A table that goes with recordings: one file for all, or a pattern such as <c>{name}_events.csv</c> for a file beside each.
/// </summary>
internal sealed class SideFile<T>
    where T : class
{
    private const string Token = "{name}";

    private readonly string _pattern;
    private readonly Func<string, T> _read;
    private readonly T? _shared;

    /// <summary>One file for all is read at once, so that a fault in it shows before any recording is read.</summary>
    public SideFile(string pattern, Func<string, T> read)
    {
        _pattern = pattern;
        _read = read;
        _shared = pattern.Contains(Token, StringComparison.Ordinal) ? null : read(pattern);
    }

    public bool IsBeside(string recordingPath) => File.Exists(PathFor(recordingPath));

    public string PathFor(string recordingPath)
    {
        if (_shared is not null)
        {
            return Path.GetFullPath(_pattern);
        }

        var name = _pattern.Replace(Token, Path.GetFileNameWithoutExtension(recordingPath), StringComparison.Ordinal);
        return Path.GetFullPath(Path.Combine(Path.GetDirectoryName(recordingPath)!, name));
    }

    /// <summary>Null, with a note, if the recording has none beside it.</summary>
    public T? For(FileTask task, List<string> notes)
    {
        if (_shared is not null || task.FullPath is null)
        {
            return _shared;
        }

        var path = PathFor(task.FullPath);
        if (File.Exists(path))
        {
            return _read(path);
        }

        notes.Add($"There is no {Path.GetFileName(path)} beside {task.Recording.Name}, so it was analysed without.");
        return null;
    }
}
