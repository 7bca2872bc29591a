using System.IO.Compression;

namespace EmgCluster.Recordings;

/// <summary>Keeps what one file unpacks to within <see cref="RecordingLimits.UnpackedBytes"/>.</summary>
internal sealed class Unpacking(SourceFile file)
{
    private long _left = RecordingLimits.UnpackedBytes(file.Length);

    /// <summary>The content of a gzip file.</summary>
    public static SourceFile Gunzip(SourceFile file) => file.Derive(output =>
    {
        try
        {
            using var input = new GZipStream(new SourceStream(file), CompressionMode.Decompress);
            new Unpacking(file).Copy(input, output);
        }
        catch (Exception e) when (IsDamage(e))
        {
            throw new RecordingException($"{file.Name} is a damaged gzip archive. Copy it again.", e);
        }
    });

    /// <summary>Whether a decompressor threw this for its input. It has an I/O exception of its own for a few kinds of damage.</summary>
    public static bool IsDamage(Exception exception) => exception is InvalidDataException || exception.GetType().Name == "ZLibException";

    /// <exception cref="RecordingException">The file would then have unpacked to too much.</exception>
    public void Claim(double bytes)
    {
        if (!(bytes <= _left))
        {
            var megabytes = RecordingLimits.UnpackedBytes(file.Length) >> 20;
            throw new RecordingException(
                $"{file.Name} unpacks to over {megabytes} MB, far more than samples of its size would. "
                + "If it is a recording, save it without compression or as CSV.");
        }

        _left -= (long)bytes;
    }

    public void Copy(Stream input, Stream output)
    {
        var buffer = new byte[1 << 16];
        while (input.Read(buffer) is > 0 and var count)
        {
            Claim(count);
            output.Write(buffer, 0, count);
        }
    }
}
