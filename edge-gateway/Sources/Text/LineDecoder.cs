using System.Text;
using EmgCluster.Gateway.Sources.Live;

namespace EmgCluster.Gateway.Sources.Text;

/// <summary>
/// Turns text with a line for each sample into samples. Three lines in a row with as many numbers fix the columns; what came before is a
/// banner or a header. After that, a line that does not fit is one lost sample, unless it has no digit and so was never one.
/// </summary>
/// <param name="choices">The columns to publish. With none, all but those that a header calls a time or an index.</param>
internal sealed class LineDecoder(IReadOnlyList<ChannelChoice> choices, Action<string> notice, Action<float[]> onSample)
{
    private const int LongestLine = 1 << 14;
    private const int LinesToAgree = 3;
    private const int LinesBeforeComplaint = 200;

    private readonly StringBuilder _line = new();
    private readonly List<NumberLine> _run = [];
    private readonly Dictionary<int, string[]> _headerByWidth = [];
    private int[] _columns = [];
    private int _width;
    private long _lines;

    /// <summary>Null until the first sample.</summary>
    public string[]? Channels { get; private set; }

    /// <summary>The lines that became lost samples.</summary>
    public long SpoiltLines { get; private set; }

    /// <summary>Set it when the text starts in the middle of a line.</summary>
    public bool SkipsLine { get; set; }

    public void Add(ReadOnlySpan<char> text)
    {
        foreach (var character in text)
        {
            if (character is '\n' or '\r' || _line.Length == LongestLine)
            {
                EndLine();
            }
            else
            {
                _line.Append(character);
            }
        }
    }

    /// <summary>The text has ended, perhaps with no line end, or after fewer than three lines.</summary>
    public void Finish()
    {
        EndLine();
        if (Channels is null && _run.Count > 0)
        {
            Start();
        }
    }

    private static bool IsClock(string? name) =>
        name is not null
        && string.Concat(name.TakeWhile(char.IsLetter)).ToUpperInvariant()
            is "T" or "TIME" or "TIMESTAMP" or "SECONDS" or "MILLIS" or "MICROS" or "INDEX" or "SAMPLE"
        && !name.Any(char.IsDigit);

    private void EndLine()
    {
        // A line that overflowed is given a digit and a word, so that it counts as a lost sample.
        var text = _line.Length == LongestLine ? "0 too long" : _line.ToString().Trim(' ', '\0');
        var skipped = SkipsLine || string.IsNullOrWhiteSpace(text) || text[0] == '#';
        _line.Clear();
        SkipsLine = false;
        if (skipped)
        {
            return;
        }

        _lines++;
        var line = NumberLine.Parse(text);
        if (Channels is null)
        {
            Learn(line);
        }
        else if (line.Values?.Length == _width)
        {
            Emit(line.Values);
        }
        else if (text.Any(char.IsAsciiDigit))
        {
            if (SpoiltLines++ == 0)
            {
                notice(
                    $"The line \"{text[..Math.Min(text.Length, 60)]}\" is not {_width} numbers. "
                    + "It, and any more like it, count as lost samples.");
            }

            Emit(null);
        }
    }

    private void Learn(NumberLine line)
    {
        if (_run.Count > 0 && line.Values?.Length != _run[0].Values!.Length)
        {
            _run.Clear();
        }

        if (line.Values is null)
        {
            // Of the lines above the numbers, the last that could name them does. A row of units could not, since it repeats itself.
            var names = line.Names!.Where(name => name.Length > 0).ToList();
            if (names.Distinct().Count() == names.Count && names.TrueForAll(name => name.Length <= 64 && !name.Any(char.IsControl)))
            {
                _headerByWidth[line.Names!.Length] = line.Names;
            }
        }
        else if (_run.Count > 0 || !line.Values.All(float.IsNaN))
        {
            _run.Add(line);
        }

        if (_run.Count == LinesToAgree)
        {
            Start();
        }
        else if (_lines == LinesBeforeComplaint)
        {
            notice("No lines of numbers have come yet. Each line must hold one number for each channel; on a serial port, check --baud.");
        }
    }

    private void Start()
    {
        _width = _run[0].Values!.Length;
        var names = _run[^1].Names ?? _headerByWidth.GetValueOrDefault(_width) ?? new string[_width];
        if (choices.FirstOrDefault(choice => choice.Number > _width) is { } beyond)
        {
            throw GatewayException.BadInput($"--channel {beyond.Number} is not there: each line has {_width} numbers.");
        }

        // A separator at the end of each line leaves a last column that has no name and nothing in it.
        var unused = _width > 1 && string.IsNullOrEmpty(names[^1]) && _run.TrueForAll(line => float.IsNaN(line.Values![^1])) ? 1 : 0;
        var signals = Enumerable.Range(1, _width - unused).Where(number => _width == 1 || !IsClock(names[number - 1]));
        var chosen = choices.Count > 0 ? choices : [.. signals.Select(number => new ChannelChoice(number))];
        _columns = [.. chosen.Select(choice => choice.Number - 1)];
        Channels =
        [
            .. chosen.Select(choice =>
                choice.Name ?? (names[choice.Number - 1] is { Length: > 0 } name ? name : $"Channel {choice.Number}")),
        ];
        _run.ForEach(line => Emit(line.Values));
    }

    private void Emit(float[]? values) => onSample(Array.ConvertAll(_columns, column => values?[column] ?? float.NaN));
}
