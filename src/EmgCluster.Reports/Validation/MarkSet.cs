using EmgCluster.Recordings;
using static System.FormattableString;

namespace EmgCluster.Reports.Validation;

/// <summary>A contraction as a person corrected it.</summary>
/// <param name="Minor">Null leaves a detected contraction as it was judged, and makes any other count.</param>
internal sealed record CorrectedMark(double StartSeconds, double EndSeconds, bool? Minor = null);

/// <summary>A person's marks on one recording. A channel that they do not name keeps the detector's.</summary>
/// <param name="Source">What to call them in a report or a message.</param>
/// <param name="Named">The channels that they name.</param>
/// <param name="Read">A channel's marks as they were given; null if it has none.</param>
internal sealed record MarkSet(
    string Source, string? Author, IReadOnlyList<string> Named, Func<ChannelInfo, IEnumerable<CorrectedMark>?> Read)
{
    public static MarkSet Of(string source, string? author, IEnumerable<(string Channel, IEnumerable<CorrectedMark> Marks)> channels)
    {
        var all = channels.ToList();
        return new MarkSet(source, author, all.ConvertAll(entry => entry.Channel), channel =>
            all.Find(entry => entry.Channel == channel.Name).Marks
            ?? all.Find(entry => entry.Channel.Equals(channel.Name, StringComparison.OrdinalIgnoreCase)).Marks);
    }

    /// <summary>The note on marks for one channel that was not analysed.</summary>
    public static string NotAnalysed(string source, string channel) => $"{source} has marks for \"{channel}\", which was not analysed.";

    /// <summary>The error for marks of which none is for a channel that was analysed.</summary>
    public static RecordingException NoneAnalysed(string source, string channel, IEnumerable<string> analysed) => new(
        $"{source} has marks for \"{channel}\" and for no channel that was analysed. "
        + $"Use these names in it: {string.Join(", ", analysed)}.");

    /// <summary>A channel's marks, in order and within its length; null if it has none.</summary>
    /// <exception cref="RecordingException">A mark is empty, lies outside the recording, or overlaps another.</exception>
    public List<CorrectedMark>? On(ChannelInfo channel)
    {
        RecordingException Wrong(CorrectedMark mark, FormattableString problem) =>
            new(Invariant($"{Source}: the mark at {mark.StartSeconds:0.###} s on \"{channel.Name}\" {Invariant(problem)}."));

        var marks = Read(channel)?.OrderBy(mark => mark.StartSeconds).ToList();
        double taken = 0;
        foreach (var mark in marks ?? [])
        {
            var start = Math.Round(mark.StartSeconds * channel.Rate);
            var end = Math.Round(mark.EndSeconds * channel.Rate);
            if (!(start >= 0 && start < channel.SampleCount))
            {
                throw Wrong(mark, $"lies outside the recording's {channel.Seconds:0.##} s. Give seconds from its first sample");
            }

            if (!(end > start))
            {
                throw Wrong(mark, $"does not end after it starts. Correct its end");
            }

            if (start < taken)
            {
                throw Wrong(mark, $"overlaps the one before. Join them, or move an edge");
            }

            taken = end;
        }

        return marks?.ConvertAll(mark => mark with { EndSeconds = Math.Min(mark.EndSeconds, channel.Seconds) });
    }

    /// <summary>A note for each channel that is named and not analysed.</summary>
    /// <exception cref="RecordingException">None of those named is analysed.</exception>
    public List<string> Check(IReadOnlyList<ChannelInfo> channels)
    {
        var names = channels.Select(channel => channel.Name).ToList();
        var others = Named.Except(names, StringComparer.OrdinalIgnoreCase).ToList();
        if (others.Count > 0 && channels.All(channel => Read(channel) is null))
        {
            throw NoneAnalysed(Source, others[0], names);
        }

        return others.ConvertAll(name => NotAnalysed(Source, name));
    }
}
