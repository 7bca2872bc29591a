namespace EmgCluster.Gateway.Sources.Lsl;

/// <summary>
/// Chooses one stream, and knows it again when its outlet restarts. A laboratory's network may carry other people's sensors,
/// so it never guesses between streams, and never moves to another.
/// </summary>
/// <param name="wanted">A name or a source id. Null is the one stream of type EMG.</param>
internal sealed class LslStreamChoice(string? wanted)
{
    private readonly HashSet<string> _otherSources = [];
    private LslStreamInfo? _chosen;

    /// <exception cref="IOException">No stream fits, or several do.</exception>
    public LslStreamInfo Choose(IReadOnlyList<LslStreamInfo> streams)
    {
        if (_chosen is { } earlier)
        {
            // An outlet that has gone stays listed for some seconds beside its successor.
            _chosen = streams.Where(stream => Continues(earlier, stream)).MaxBy(stream => stream.CreatedAt)
                ?? throw new IOException("its outlet has gone");
            return _chosen;
        }

        var fitting = streams.Where(stream => wanted is null ? stream.IsOfType("EMG") : stream.IsCalled(wanted)).ToList();
        var missing = wanted is null ? "no stream has the type EMG" : "no stream has that name or source id";
        _chosen = fitting switch
        {
            [var only] => only,
            [] when streams.Count == 0 => throw new IOException("no stream answers"),
            [] => throw new IOException($"{missing}: give --stream with one of {Describe(streams)}"),
            _ => throw new IOException(
                $"several streams fit: give --stream with the name or source id of each that you want of {Describe(fitting)}"),
        };
        return _chosen;
    }

    /// <summary>Call while the chosen stream is flowing. Whatever runs beside it is another sensor, whatever its name.</summary>
    public void NoteOthers(IEnumerable<LslStreamInfo> streams) =>
        _otherSources.UnionWith(
            streams.Where(stream => stream.Name == _chosen?.Name && SourceOf(stream) != SourceOf(_chosen)).Select(SourceOf));

    private static string SourceOf(LslStreamInfo stream) => stream.SourceId.Length > 0 ? stream.SourceId : stream.Uid;

    private static string Describe(IEnumerable<LslStreamInfo> streams) =>
        string.Join(", ", streams.Select(stream => stream.ToString()).Order(StringComparer.Ordinal));

    // Some programs make up a new source id at each start, so the same name on the same machine will do.
    private bool Continues(LslStreamInfo earlier, LslStreamInfo stream) =>
        stream.Name == earlier.Name
        && (wanted is null ? stream.IsOfType(earlier.Type) : stream.IsCalled(wanted))
        && (SourceOf(stream) == SourceOf(earlier) || (stream.Host == earlier.Host && !_otherSources.Contains(SourceOf(stream))));
}
