using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using EmgCluster.Recordings.Channels;
using EmgCluster.Recordings.Text;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace EmgCluster.Recordings.Excel;

/// <summary>
/// An Excel workbook.
/// A sheet is written out as text and read as any other table is, so that it gives the same result as its CSV.
/// </summary>
internal static class Workbook
{
    private const string Format = "Excel";

    /// <summary>Beside a sheet with this many rows of numbers, one with fewer holds notes or results.</summary>
    private const int FewestSampleRows = 100;

    /// <summary>A cell can claim any row, and each empty row above it takes as long to pass as this many bytes.</summary>
    private const int EmptyRowCost = 8;

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Recording Open(SourceFile file, RecordingOptions options)
    {
        var tables = ReadTables(file, options.Part, out var others);
        var sheets = new List<(string Name, FileRecording Recording)>();
        try
        {
            foreach (var (name, table) in tables)
            {
                sheets.Add((name, TextRecording.Open(table, options, Format)));
            }
        }
        catch
        {
            sheets.ForEach(sheet => sheet.Recording.Dispose());
            tables.ForEach(table => table.Table.Dispose());
            throw;
        }

        if (sheets is not [var (chosen, recording)])
        {
            return new JoinedSheets(file, sheets);
        }

        if (others.Count > 0)
        {
            recording.Warn($"has numbers in {Wording.Quoted(others)} too. Only the sheet \"{chosen}\" was read. Choose with --sheet.");
        }

        file.Dispose();
        return recording;
    }

    /// <param name="others">The sheets with samples that were passed over, if the user did not choose.</param>
    private static List<(string Name, SourceFile Table)> ReadTables(SourceFile file, string? choice, out List<string> others)
    {
        var tables = new List<(string Name, SourceFile Table)>();
        try
        {
            WorkbookCheck.Run(file);

            // The library asks for code pages by number.
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            using var stream = new BufferedStream(new SourceStream(file));
            using var reader = ExcelReaderFactory.CreateReader(stream, new ExcelReaderConfiguration { SinglePassMode = true });
            var unpacking = new Unpacking(file);
            var sheets = Survey(reader, unpacking);
            others = [];
            var chosen = choice is null
                ? Choose(file, sheets, others)
                : PartChoice.Pick(file.Name, "sheet", sheets.ConvertAll(sheet => sheet.Name), choice);
            reader.Reset();
            for (var i = 0; i <= chosen[^1] && (i == 0 || reader.NextResult()); i++)
            {
                if (chosen.Contains(i))
                {
                    tables.Add((sheets[i].Name, file.Derive(output => Write(reader, output, unpacking))));
                }
            }

            return tables;
        }
        catch (Exception e)
        {
            // The library throws exceptions of every type for a damaged file.
            tables.ForEach(table => table.Table.Dispose());
            var problem = e is InvalidPasswordException
                ? "is an Excel workbook with a password. Save a copy without it."
                : "is a damaged Excel workbook, or a zip archive or Office file of another kind. Save the samples as .xlsx or CSV.";
            throw e as RecordingException ?? new RecordingException($"{file.Name} {problem}", e);
        }
    }

    /// <summary>Each sheet's name, and its rows of numbers, counted up to <see cref="FewestSampleRows"/>.</summary>
    private static List<(string Name, int Rows)> Survey(IExcelDataReader reader, Unpacking unpacking)
    {
        var sheets = new List<(string, int)>();
        do
        {
            var rows = 0;
            for (var line = 0; rows < FewestSampleRows && line < RecordingLimits.PreambleLines + FewestSampleRows && reader.Read(); line++)
            {
                unpacking.Claim(reader.FieldCount);
                rows += Enumerable.Range(0, reader.FieldCount).Any(i => Cell(reader, i) is [< 'A', ..] and [.., >= '0' and <= '9']) ? 1 : 0;
            }

            sheets.Add((ChannelNames.Clean(reader.Name), rows));
        }
        while (reader.NextResult());
        return sheets;
    }

    private static List<int> Choose(SourceFile file, List<(string Name, int Rows)> sheets, List<string> others)
    {
        var most = sheets.Max(sheet => sheet.Rows);
        var filled = Enumerable.Range(0, sheets.Count).Where(i => sheets[i].Rows == most).ToList();
        var named = filled.FindAll(i => ChannelVocabulary.SaysEmg(sheets[i].Name));
        if (filled.Count > 1 && named.Count != 1 && most > 0)
        {
            var list = Wording.Quoted(filled.Select(i => sheets[i].Name));
            throw new RecordingException(
                $"{file.Name} has {filled.Count} sheets of numbers. Choose with --sheet from: {list}. "
                + "A pattern such as \"*\" takes several.");
        }

        var chosen = named.Count == 1 ? named[0] : filled[0];
        others.AddRange(filled.Where(i => i != chosen).Select(i => sheets[i].Name));
        return [chosen];
    }

    private static void Write(IExcelDataReader reader, Stream output, Unpacking unpacking)
    {
        using var writer = new StreamWriter(output, Encoding.UTF8, leaveOpen: true);
        while (reader.Read())
        {
            unpacking.Claim(EmptyRowCost);
            for (var i = 0; i < reader.FieldCount; i++)
            {
                // One shared text can stand in any number of cells.
                var cell = Cell(reader, i);
                unpacking.Claim(cell.Length + 1);
                writer.Write(i > 0 ? "\t" : "");
                writer.Write(cell);
            }

            writer.Write('\n');
        }
    }

    private static string Cell(IExcelDataReader reader, int column) => reader.GetValue(column) switch
    {
        null => reader.GetCellError(column) is null ? "" : "#N/A",
        double number => number.ToString(CultureInfo.InvariantCulture),
        DateTime time => time.ToString("yyyy-MM-dd HH:mm:ss.fff", CultureInfo.InvariantCulture),
        TimeSpan span => span.ToString(@"hh\:mm\:ss\.fff", CultureInfo.InvariantCulture),
        bool flag => flag ? "TRUE" : "FALSE",
        string text => text.ReplaceLineEndings(" ").Replace('\t', ' '),
        var other => Convert.ToString(other, CultureInfo.InvariantCulture) ?? "",
    };
}
