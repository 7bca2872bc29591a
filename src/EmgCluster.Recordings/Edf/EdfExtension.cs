using System.Globalization;
using EmgCluster.Recordings.Text;

namespace EmgCluster.Recordings.Edf;

/// <summary>
/// What EDF has no field for, kept in a signal's free text, which other programs only show. The prefilter field reads
/// <c>EmgCluster/1 rate=1925.93 samples=57778 emg</c>. The transducer field holds a name and a unit that their own fields cannot, percent-encoded.
/// </summary>
internal sealed record EdfExtension(double Rate, long SampleCount, string Name, string Unit, bool IsEmg)
{
    private const string Mark = "EmgCluster/";
    private const int Version = 1;
    private const int FieldWidth = 80;

    /// <summary>Null if the signal is another program's.</summary>
    /// <exception cref="RecordingException">A later version wrote it.</exception>
    public static EdfExtension? Of(EdfSignal signal, string fileName)
    {
        if (!signal.Prefilter.StartsWith(Mark, StringComparison.Ordinal))
        {
            return null;
        }

        var words = $"{signal.Prefilter[Mark.Length..]} {signal.Transducer}".Split(' ');
        string? Value(string key) => Array.Find(words, word => word.StartsWith(key, StringComparison.Ordinal)) is { } found ? Uri.UnescapeDataString(found[key.Length..]) : null;

        return TextNumbers.Parse(words[0]) > Version
            ? throw new RecordingException($"{fileName} was written by a later version of EmgCluster. Update EmgCluster to read it.")
            : new EdfExtension(TextNumbers.Parse(Value("rate=")), (long)TextNumbers.Parse(Value("samples=")), Value("name=") ?? signal.Label, Value("unit=") ?? signal.Unit, words.Contains("emg"));
    }

    public EdfSignal ApplyTo(EdfSignal signal)
    {
        var (label, unit) = (Ascii(Name, 16), Ascii(Unit, 8));
        label = (signal with { Label = label }).HoldsAnnotations ? label.Replace(' ', '_') : label;
        string[] exact = [unit == Unit ? "" : $"unit={Uri.EscapeDataString(Unit)}", label == Name ? "" : $"name={Uri.EscapeDataString(Name)}"];
        return signal with
        {
            Label = label,
            Unit = unit,
            Transducer = exact.Aggregate("", (field, word) => $"{field} {word}".Trim() is { Length: <= FieldWidth } longer ? longer : field),
            Prefilter = string.Create(CultureInfo.InvariantCulture, $"{Mark}{Version} rate={Rate} samples={SampleCount}{(IsEmg ? " emg" : "")}"),
        };
    }

    private static string Ascii(string text, int width) => string.Concat(text.Take(width).Select(c => c is 'µ' or 'μ' ? 'u' : c is >= ' ' and <= '~' ? c : '_')).Trim();
}
