using EmgCluster.Recordings.Bids;
using EmgCluster.Recordings.C3d;
using EmgCluster.Recordings.Edf;
using EmgCluster.Recordings.Excel;
using EmgCluster.Recordings.Matlab;
using EmgCluster.Recordings.Text;
using EmgCluster.Recordings.Xdf;

namespace EmgCluster.Recordings;

/// <summary>Picks the reader for a file from its first bytes.</summary>
internal static class RecordingFormats
{
    public static Recording Open(string path, RecordingOptions options)
    {
        if ((options.Rate ?? options.FallbackRate) is { } rate && !RecordingLimits.IsRate(rate))
        {
            throw new RecordingException(
                FormattableString.Invariant($"A sample rate of {rate} Hz is not possible. ")
                + "Give the samples a second, such as --rate 1000.");
        }

        return SourceFile.Open(path)
            .HandTo(file => file.ReadAtMost(0, 2) is [0x1F, 0x8B] ? OpenPacked(file, options) : Open(file, options, path));
    }

    private static Recording OpenPacked(SourceFile file, RecordingOptions options)
    {
        using (file)
        {
            return Unpacking.Gunzip(file).HandTo(content => Open(content, options, null));
        }
    }

    // Each reader's library is loaded when its method first runs, so a file of another format does not wait for it.
    private static Recording Open(SourceFile file, RecordingOptions options, string? path) => file.ReadAtMost(0, 512) switch
    {
        [] => throw new RecordingException($"{file.Name} is an empty archive. Export it again."),
        var start when MatFile.Recognises(start) => MatRecording.Open(file, options),
        var start when XdfIndex.Recognises(start) => XdfRecording.Open(file, options),
        [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] => Workbook.Open(file, options),
        var start when EdfHeader.Recognises(start) => new EdfRecording(file, options, path is null ? null : BidsSidecars.Of(path)),
        var start when C3dRecording.Recognises(start) => new C3dRecording(file, options),
        _ => TextRecording.Open(file, options),
    };
}
