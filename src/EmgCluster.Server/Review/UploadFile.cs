using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace EmgCluster.Server.Review;

/// <summary>A request's body in a temporary file, which only this user can read and which goes on disposal.</summary>
internal sealed class UploadFile : IDisposable
{
    public const long LargestBytes = 256L << 20;

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("emg-upload-");

    // Readers tell a format by its content, and use the name only in messages.
    private UploadFile(string? name)
    {
        var plain = string.Concat((name ?? "").TakeLast(60).Select(character => char.IsLetterOrDigit(character) || character is '.' or '-' or ' ' ? character : '_')).Trim('.', ' ');
        Path = System.IO.Path.Combine(_folder.FullName, plain.Length > 0 ? plain : "The upload");
    }

    public string Path { get; }

    /// <exception cref="BadHttpRequestException">The body is too large. If it states its length, none of it is read.</exception>
    public static async Task<UploadFile> Receive(HttpContext http, string? name)
    {
        if (http.Request.ContentLength > LargestBytes)
        {
            throw new BadHttpRequestException($"An upload may have at most {LargestBytes >> 20} MiB. Send a larger recording with emg gateway replay.", StatusCodes.Status413PayloadTooLarge);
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

    public void Dispose() => _folder.Delete(recursive: true);
}
