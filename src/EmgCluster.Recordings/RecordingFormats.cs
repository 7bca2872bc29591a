using EmgCluster.Recordings.C3d;
using EmgCluster.Recordings.Edf;
using EmgCluster.Recordings.Text;

namespace EmgCluster.Recordings;

/// <summary>Picks the reader for a file from its first bytes.</summary>
internal static class RecordingFormats
{
    public static Recording Open(string path, RecordingOptions options)
    {
        if ((options.Rate ?? options.FallbackRate) is { } rate && !RecordingLimits.IsRate(rate))
        {
            throw new RecordingException(FormattableString.Invariant($"A sample rate of {rate} Hz is not possible. Give the samples a second, such as --rate 1000."));
        }

        var file = SourceFile.Open(path);
        try
        {
            var start = file.ReadAtMost(0, 512);
            return EdfHeader.Recognises(start) ? new EdfRecording(file, options)
                : C3dRecording.Recognises(start) ? new C3dRecording(file, options)
                : new TextRecording(file, options);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }
}
