using System.IO.Compression;
using System.Runtime.CompilerServices;

namespace EmgCluster.Recordings.Excel;

/// <summary>
/// Unpacks a zipped workbook once without keeping it, to refuse what would exhaust the memory of the library that parses it.
/// </summary>
internal static class WorkbookCheck
{
    /// <summary>Texts and styles are held whole, at several times their size. Only sheets are read as streams.</summary>
    private const long MostTextBytes = 48 << 20;
    private const long MostStyleBytes = 8 << 20;

    /// <summary>A cell holds at most 32,767 characters, and an XML parser holds each tag and text whole.</summary>
    private const int LongestRun = 1 << 20;

    /// <summary>A row has at most 16,384 cells, each of a few elements, and the library holds a row whole.</summary>
    private const int MostElementsInRow = 1 << 18;

    /// <summary>Worksheet, its data, a row.</summary>
    private const int RowDepth = 3;

    public static void Run(SourceFile file)
    {
        if (file.ReadAtMost(0, 2) is not [(byte)'P', (byte)'K'])
        {
            return;
        }

        using var archive = new ZipArchive(new BufferedStream(new SourceStream(file)));
        var unpacking = new Unpacking(file);
        var parts = archive.Entries.ToList();
        parts.ForEach(part => unpacking.Claim(part.Length));
        var buffer = new byte[1 << 16];
        foreach (var part in parts)
        {
            using var content = part.Open();
            var name = part.FullName.ToUpperInvariant();
            var mostBytes = name.Contains("SHAREDSTRINGS", StringComparison.Ordinal) ? MostTextBytes
                : name.Contains("STYLES", StringComparison.Ordinal) ? MostStyleBytes
                : long.MaxValue;
            var isXml = name.EndsWith(".XML", StringComparison.Ordinal) || name.EndsWith(".RELS", StringComparison.Ordinal);
            if (part.Length > mostBytes || (isXml && !IsModest(content, buffer)))
            {
                throw new RecordingException(
                    $"{file.Name} nests without end, or holds far more text than a table of samples. Copy the samples to a new workbook.");
            }
        }
    }

    /// <summary>Whether the XML keeps within the limits of depth, of run and of row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool IsModest(Stream xml, byte[] buffer)
    {
        int depth = 0;
        int run = 0;
        int inRow = 0;
        byte previous = 0;
        byte quote = 0;
        var isInTag = false;
        while (xml.Read(buffer) is > 0 and var count)
        {
            foreach (var next in buffer.AsSpan(0, count))
            {
                run++;
                if (!isInTag)
                {
                    isInTag = next == '<';
                }
                else if (previous == '<')
                {
                    depth += next == '/' ? -1 : next is (byte)'?' or (byte)'!' ? 0 : 1;
                    inRow = depth <= RowDepth ? 0 : inRow + 1;
                    run = next is (byte)'?' or (byte)'!' ? run : 0;
                }
                else if (quote != 0 || next is (byte)'"' or (byte)'\'')
                {
                    quote = quote == 0 ? next : quote == next ? (byte)0 : quote;
                }
                else if (next == '>')
                {
                    depth -= previous == '/' ? 1 : 0;
                    isInTag = false;
                }

                previous = next;
            }

            if (depth is < 0 or > 8 * RecordingLimits.Nesting || run > LongestRun || inRow > MostElementsInRow)
            {
                return false;
            }
        }

        return true;
    }
}
