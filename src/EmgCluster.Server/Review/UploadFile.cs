using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace EmgCluster.Server.Review;

/// <summary>A request's body in a temporary file, which only this user can read and which goes on disposal.</summary>
internal sealed class UploadFile : IDisposable
{
    public const long LargestBytes = 256L << 20;

    private const string Prefix = "emg-upload-";
    private const string LockName = ".lock";
    private const int LongestName = 60;

    /// <summary>A folder this young may not have its lock yet.</summary>
    private static readonly TimeSpan Settled = TimeSpan.FromSeconds(1);

    /// <summary>Release 0.1.0 made no lock, so only its age shows that one of its uploads is over.</summary>
    private static readonly TimeSpan LongestUpload = TimeSpan.FromHours(1);

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory(Prefix);

    /// <summary>The system lets go of it when the process dies, however that happens.</summary>
    private readonly FileStream _lock;

    // Readers tell a format by its content, and use the name only in messages.
    private UploadFile(string? name)
    {
        _lock = Lock(_folder, FileMode.CreateNew);
        var letters = (name ?? "").TakeLast(LongestName)
            .Select(character => char.IsLetterOrDigit(character) || character is '.' or '-' or ' ' ? character : '_');
        var plain = string.Concat(letters).Trim('.', ' ');
        Path = System.IO.Path.Combine(_folder.FullName, plain.Length > 0 ? plain : "The upload");
    }

    public string Path { get; }

    /// <exception cref="BadHttpRequestException">The body is too large. If it states its length, none of it is read.</exception>
    public static async Task<UploadFile> Receive(HttpContext http, string? name)
    {
        if (http.Request.ContentLength > LargestBytes)
        {
            throw new BadHttpRequestException(
                $"An upload may have at most {LargestBytes >> 20} MiB. Send a larger recording with emg gateway replay.",
                StatusCodes.Status413PayloadTooLarge);
        }

        http.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = LargestBytes;
        var upload = new UploadFile(name);
        try
        {
            await using var file = File.Create(upload.Path);
            await http.Request.Body.CopyToAsync(file, http.RequestAborted);
            return upload;
        }
        catch
        {
            upload.Dispose();
            throw;
        }
    }

    /// <summary>Deletes the files of uploads whose server was killed.</summary>
    public static void RemoveAbandoned()
    {
        foreach (var folder in new DirectoryInfo(System.IO.Path.GetTempPath()).EnumerateDirectories(Prefix + "*"))
        {
            try
            {
                var hasLock = File.Exists(System.IO.Path.Combine(folder.FullName, LockName));
                if (folder.LinkTarget is null && DateTime.UtcNow - folder.LastWriteTimeUtc > (hasLock ? Settled : LongestUpload))
                {
                    Lock(folder, FileMode.OpenOrCreate).Dispose();
                    folder.Delete(recursive: true);
                }
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
            {
                // It is in use, gone already, or another user's.
            }
        }
    }

    public void Dispose()
    {
        File.Delete(Path);
        _lock.Dispose();
        try
        {
            _folder.Delete(recursive: true);
        }
        catch (DirectoryNotFoundException)
        {
            // A sweep found it unlocked first.
        }
    }

    private static FileStream Lock(DirectoryInfo folder, FileMode mode) =>
        new(System.IO.Path.Combine(folder.FullName, LockName), mode, FileAccess.ReadWrite, FileShare.None);
}
