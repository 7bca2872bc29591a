using EmgCluster.Cli.Shell;

namespace EmgCluster.Cli.Fatigue;

/// <summary>Writes what <c>--out</c> asks for.</summary>
internal static class ResultFile
{
    /// <summary>Every feature table starts with the same characters, at least this many, and so does every model.</summary>
    private const int SignatureLength = 14;

    /// <summary>
    /// Writes to standard output if there is no path. Replaces only an earlier result of the same kind:
    /// a slip such as giving the label file's name must not cost the labels.
    /// </summary>
    public static void Write(string? path, string text)
    {
        if (path is null)
        {
            Console.Out.Write(text);
            return;
        }

        Guarded(path, () =>
        {
            if (new FileInfo(path) is { Exists: true, Length: > 0 } && !StartsWith(path, text.AsSpan(0, SignatureLength)))
            {
                throw new UsageException(
                    $"'{path}' exists and is not an earlier result of this command, so it was left alone. "
                    + "Give --out the name of a new file.");
            }

            Replace(path, text);
        });
    }

    public static void WriteInFolder(string folder, string name, string text) =>
        Guarded(folder, () => Replace(Path.Combine(folder, name), text));

    private static void Replace(string path, string text)
    {
        new FileInfo(path).Directory?.Create();
        File.WriteAllText(path, text);
    }

    private static bool StartsWith(string path, ReadOnlySpan<char> signature)
    {
        using var reader = File.OpenText(path);
        Span<char> head = stackalloc char[signature.Length];
        return head[..reader.ReadBlock(head)].SequenceEqual(signature);
    }

    private static void Guarded(string path, Action write)
    {
        try
        {
            write();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new UsageException($"'{path}' cannot be written. Give --out a place that you may write to.", exception);
        }
    }
}
