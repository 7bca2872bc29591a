using System.Collections.Concurrent;
using System.IO.Enumeration;
using EmgCluster.Analysis;
using EmgCluster.Recordings;

namespace EmgCluster.Reports.Studies;

/// <summary>Which files hold maximal efforts: those with this value in this field, as in <c>condition=mvc</c>.</summary>
internal sealed record MvcRule(string Field, string Value)
{
    /// <exception cref="RecordingException">The text is no such rule, or names a field that the design lacks.</exception>
    public static MvcRule Parse(string text, StudyDesign design)
    {
        var rule = text.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } field, { Length: > 0 } value]
            ? new MvcRule(field.ToLowerInvariant(), value)
            : throw new RecordingException($"--mvc-from cannot be '{text}'. Give a field and its value, as in condition=mvc.");
        var missing = new[] { rule.Field, StudyDesign.Person }.FirstOrDefault(needed => design.IndexOf(needed) is null);
        return missing is null
            ? rule
            : throw new RecordingException(
                $"--mvc-from needs a field {missing}, and the study has only {string.Join(", ", design.Fields)}.");
    }

    public override string ToString() => $"{Field}={Value}";
}

/// <summary>The files of a study, and each person's MVCs, which are measured once, when first needed.</summary>
internal sealed class Study
{
    private readonly MvcRule? _rule;
    private readonly Func<string, CancellationToken, List<(ChannelInfo Channel, double? Peak)>> _peaksOf;
    private readonly ILookup<string, string> _effortsByPerson;
    private readonly ConcurrentDictionary<(string Person, string? Session), Lazy<PersonMvc>> _measured = [];

    /// <param name="peaksOf">Each channel's highest amplitude in the file at a path.</param>
    public Study(
        StudyDesign design, IEnumerable<string> paths, MvcRule? rule,
        Func<string, CancellationToken, List<(ChannelInfo Channel, double? Peak)>> peaksOf)
    {
        Design = design;
        _rule = rule;
        _peaksOf = peaksOf;
        Paths = [.. paths.Union(design.Listed).Order(StringComparer.Ordinal)];
        _effortsByPerson = Paths.Where(IsMvcFile).ToLookup(path => ValueOf(design.Place(path), StudyDesign.Person)!);
    }

    public StudyDesign Design { get; }

    public IReadOnlyList<string> Paths { get; }

    public bool IsMvcFile(string path) => _rule is not null && Design.TryPlace(path) is { } place
        && FileSystemName.MatchesSimpleExpression(_rule.Value, ValueOf(place, _rule.Field));

    /// <summary>
    /// Electrodes are placed anew for each session, so a session with efforts of its own uses only those. Null without a rule.
    /// </summary>
    public PersonMvc? MvcFor(IReadOnlyList<string> place, CancellationToken cancellation)
    {
        if (_rule is null)
        {
            return null;
        }

        var person = ValueOf(place, StudyDesign.Person)!;
        var session = ValueOf(place, StudyDesign.Session);
        var ofSession = _effortsByPerson[person].Where(path => ValueOf(Design.Place(path), StudyDesign.Session) == session).ToList();
        var key = (person, ofSession.Count > 0 ? session : null);
        var efforts = ofSession.Count > 0 ? ofSession : [.. _effortsByPerson[person]];
        return _measured.GetOrAdd(key, _ => new(() => Measure(person, efforts, cancellation))).Value;
    }

    private string? ValueOf(IReadOnlyList<string> place, string field) => Design.IndexOf(field) is { } index ? place[index] : null;

    private PersonMvc Measure(string person, List<string> paths, CancellationToken cancellation)
    {
        List<string> notes = paths.Count > 0
            ? []
            : [$"{person} has no file with {_rule}, so there is no MVC to give their amplitudes in percent of."];
        List<(ChannelInfo, double?)> peaks = [];
        foreach (var path in paths)
        {
            try
            {
                peaks.AddRange(_peaksOf(path, cancellation));
            }
            catch (Exception e) when (e is RecordingException or AnalysisException or IOException)
            {
                notes.Add($"The MVC of {person} leaves out {path}: {e.Message}");
            }
        }

        return new PersonMvc(peaks, notes);
    }
}
