using System.Globalization;
using EmgCluster.Recordings.Channels;

namespace EmgCluster.Recordings.Text;

/// <summary>A comma-separated table with an optional header and time column.</summary>
internal sealed class TextRecording : FileRecording
{
    private readonly MemoryRecording _samples;

    public TextRecording(SourceFile file, RecordingOptions options)
        : base(file)
    {
        var rows = TextEncodings.Decode(file.ReadAtMost(0, RecordingLimits.TableBytes)).Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(l => l.Trim().Split(',', '\t')).ToList();
        var header = double.IsNaN(Number(rows[0][0])) ? rows[0] : null;
        var columns = rows[0].Select((_, c) => rows.Skip(header is null ? 0 : 1).Select(r => c < r.Length ? Number(r[c]) : double.NaN).ToArray()).ToList();
        var timed = header?[0].StartsWith("time", StringComparison.OrdinalIgnoreCase) == true;
        var rate = options.Rate ?? (timed ? Math.Round((columns[0].Length - 1) / (columns[0][^1] - columns[0][0]), 2) : options.FallbackRate)
            ?? throw Error($"has no time column and states no sample rate. Pass --rate.");
        _samples = new MemoryRecording(rate, null, [.. columns.Select((v, c) => (header?[c] ?? "", v.Select(x => (float)x).ToArray())).Skip(timed ? 1 : 0)]);
        Describe([.. _samples.Channels.Select(c => new StatedChannel(c.Name, null, rate, c.SampleCount))]);
    }

    public override string Format => "text";

    public override IEnumerable<SampleBlock> Read(IReadOnlyList<int> channels) => _samples.Read(channels);

    private static double Number(string cell) => double.TryParse(cell, CultureInfo.InvariantCulture, out var value) ? value : double.NaN;
}
