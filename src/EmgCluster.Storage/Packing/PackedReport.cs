using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using EmgCluster.Analysis;

namespace EmgCluster.Storage.Packing;

/// <summary>
/// A report's JSON in the format of <see cref="Packed"/>, written and read a little at a time. A day of one channel is over 20 MB of JSON,
/// and making one string of it takes several times that, which a small heap does not have.
/// </summary>
internal static class PackedReport
{
    private static JsonTypeInfo<AnalysisReport> Contract =>
        (JsonTypeInfo<AnalysisReport>)AnalysisJson.Options.GetTypeInfo(typeof(AnalysisReport));

    public static byte[] Of(AnalysisReport report)
    {
        using var packed = new MemoryStream();
        packed.WriteByte(Packed.Format);
        using (var json = new BrotliStream(packed, new BrotliCompressionOptions { Quality = Packed.Quality }, leaveOpen: true))
        {
            JsonSerializer.Serialize(json, report, Contract);
        }

        return packed.ToArray();
    }

    /// <exception cref="StorageException">The bytes are damaged, or in a newer format.</exception>
    public static AnalysisReport Read(byte[] packed)
    {
        if (packed is not [Packed.Format, ..])
        {
            throw new StorageException(Packed.Unreadable);
        }

        try
        {
            using var json = new BrotliStream(new MemoryStream(packed, 1, packed.Length - 1), CompressionMode.Decompress);
            return JsonSerializer.Deserialize(json, Contract) ?? throw new StorageException(Packed.Unreadable);
        }
        catch (Exception exception) when (exception is JsonException or InvalidOperationException or InvalidDataException)
        {
            throw new StorageException(Packed.Unreadable, exception);
        }
    }
}
