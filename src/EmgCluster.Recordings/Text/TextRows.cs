using System.Runtime.CompilerServices;
using nietras.SeparatedValues;

namespace EmgCluster.Recordings.Text;

/// <summary>One pass over the data rows of a text recording. Blank rows, comments and other text are passed over.</summary>
internal sealed class TextRows : IDisposable
{
    private readonly TextLayout _layout;
    private readonly TextReader _text;
    private readonly int[] _valueColumns;
    private readonly List<Range> _cells = [];
    private SepReader? _reader;
    private bool _splitHere;

    public TextRows(TextLayout layout)
    {
        _layout = layout;
        _text = layout.Head.OpenAt(layout.FirstDataLine);
        _valueColumns = [.. layout.Columns.Where(column => column.Role != ColumnRole.Ignored).Select(column => column.Index)];
        Line = layout.Head.Skipped + layout.FirstDataLine;
    }

    /// <summary>The number of the current line, from 1.</summary>
    public long Line { get; private set; }

    public int CellCount { get; private set; }

    public long TextLines { get; private set; }

    public long FirstTextLine { get; private set; }

    public ReadOnlySpan<char> this[int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => column >= CellCount ? [] : _splitHere ? _reader!.Current.Span[_cells[column]] : _reader!.Current[column].Span;
    }

    public bool MoveNext()
    {
        while (NextLine())
        {
            var line = _reader!.Current.Span;
            _splitHere = _layout.Separator == Cells.Spaces || line.Contains('"');
            if (_splitHere)
            {
                Cells.Find(line, _layout.Separator, _cells);
            }

            CellCount = _splitHere ? _cells.Count : _reader.Current.ColCount;
            if (HoldsValues() is not { } isData)
            {
                continue;
            }

            if (isData || _layout.EndsAtText)
            {
                return isData;
            }

            if (line.TrimStart() is not ['#' or '%' or '\0' or '\u001a', ..] && TextLines++ == 0)
            {
                FirstTextLine = Line;
            }
        }

        return false;
    }

    public void Dispose()
    {
        _reader?.Dispose();
        _text.Dispose();
    }

    private bool NextLine()
    {
        try
        {
            Line++;
            _reader ??= new SepReaderOptions(new Sep(_layout.Separator))
            {
                HasHeader = false,
                DisableColCountCheck = true,
                DisableQuotesParsing = true,
                DisableFastFloat = true,
            }.From(_text);
            return _reader.MoveNext();
        }
        catch (NotSupportedException e)
        {
            throw new RecordingException(
                $"{_layout.FileName} is damaged: line {Line} is millions of characters long. Remove that line, or export the file again.",
                e);
        }
    }

    /// <summary>
    /// Null for a blank row.
    /// A row whose first value is unreadable still counts if no time would mark its place and another value is readable.
    /// </summary>
    private bool? HoldsValues()
    {
        bool? found = null;
        foreach (var column in _valueColumns)
        {
            var cell = this[column];
            if (cell.IsWhiteSpace())
            {
                continue;
            }

            if (TextNumbers.IsValue(cell))
            {
                return true;
            }

            if (_layout.EndsAtText || _layout.Columns[column].Role == ColumnRole.Time || cell[0] is '#' or '%')
            {
                return false;
            }

            found = false;
        }

        return found;
    }
}
