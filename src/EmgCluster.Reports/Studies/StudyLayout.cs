using System.Text.RegularExpressions;
using EmgCluster.Recordings;

namespace EmgCluster.Reports.Studies;

/// <summary>
/// A design that is read off the files' paths, by a pattern such as <c>{person}/{condition}/{trial}</c>.
/// A * stands for any part of a name.
/// </summary>
internal sealed partial class StudyLayout : StudyDesign
{
    private readonly string _pattern;
    private readonly List<string> _slots = [];
    private readonly Regex _regex;

    /// <exception cref="RecordingException">The pattern names no field, or has a stray brace.</exception>
    public StudyLayout(string pattern)
    {
        _pattern = pattern;

        // The split alternates: plain text at the even places, and a field or a star at the odd ones.
        var parts = FieldOrStar().Split(pattern.Replace('\\', '/').Trim('/'));
        var expression = string.Concat(parts.Select((part, i) => i % 2 == 0 ? Regex.Escape(part) : part == "*" ? "[^/]*?" : "([^/]+?)"));
        _slots.AddRange(parts.Where((part, i) => i % 2 == 1 && part != "*").Select(part => part[1..^1].ToLowerInvariant()));
        if (_slots.Count == 0 || parts.Where((_, i) => i % 2 == 0).Any(text => text.AsSpan().ContainsAny('{', '}')))
        {
            throw new RecordingException(
                $"The layout \"{pattern}\" must name its fields in braces, as in \"{{person}}/{{condition}}/{{trial}}\".");
        }

        Fields = [.. _slots.Distinct()];
        _regex = new Regex($"^{expression}$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.NonBacktracking);
    }

    public override IReadOnlyList<string> Fields { get; }

    /// <summary>The pattern may leave out the extension. A field that it names twice must be the same in both places.</summary>
    public override IReadOnlyList<string>? TryPlace(string path)
    {
        var match = _regex.Match(Path.ChangeExtension(path, null)) is { Success: true } bare ? bare : _regex.Match(path);
        var values = _slots.Select((field, i) => (field, match.Groups[i + 1].Value)).Distinct().ToList();
        return match.Success && values.Count == Fields.Count ? values.ConvertAll(entry => entry.Value) : null;
    }

    protected override string WhyNoPlace(string path) =>
        $"Its path does not fit the layout \"{_pattern}\". Move or rename it, or change --layout.";

    [GeneratedRegex(@"(\{[A-Za-z][A-Za-z0-9_]*\}|\*)")]
    private static partial Regex FieldOrStar();
}
