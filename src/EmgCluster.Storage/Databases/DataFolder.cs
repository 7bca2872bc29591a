namespace EmgCluster.Storage.Databases;

/// <summary>The folder in which a lone silo keeps everything.</summary>
internal sealed class DataFolder(string path)
{
    public string Path { get; } = System.IO.Path.GetFullPath(path);

    /// <summary>Sessions, samples and results.</summary>
    public string Records => System.IO.Path.Combine(Path, "emg.db");

    /// <summary>
    /// Grain state, in a file of its own so that its writes never hold up the sample log's. It can be made again from the log.
    /// </summary>
    public string Checkpoints => System.IO.Path.Combine(Path, "checkpoints.db");

    /// <summary>Makes the folder if it is missing, for its owner's eyes only.</summary>
    public void Create()
    {
        try
        {
            if (OperatingSystem.IsWindows())
            {
                Directory.CreateDirectory(Path);
            }
            else
            {
                Directory.CreateDirectory(Path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw Unwritable(failure);
        }
    }

    /// <summary>Keeps a second server, or a restore, out of the folder until the result is disposed of or the process ends.</summary>
    public IDisposable Lock()
    {
        Create();
        var file = System.IO.Path.Combine(Path, "server.lock");
        try
        {
            return new FileStream(file, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException failure) when (File.Exists(file) && failure.HResult is 11 or 35 or unchecked((int)0x80070020))
        {
            // EWOULDBLOCK on Linux and on macOS, and Windows' sharing violation.
            throw new StorageException(
                $"The data folder {Path} is in use by another server. Stop that one, or give another folder with --data.",
                failure);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw Unwritable(failure);
        }
    }

    private StorageException Unwritable(Exception cause) =>
        new($"The data folder {Path} cannot be written ({cause.Message.TrimEnd('.')}). Give a writable folder with --data.", cause);
}
