namespace EmgCluster.Recordings.Tests.Text;

public sealed class TextTableTests : IDisposable
{
    private readonly Files _files = new();

    public void Dispose() => _files.Dispose();

    [Theory]
    [MemberData(nameof(SavedForms.All), MemberType = typeof(SavedForms))]
    public void Table_reads_the_same_however_it_was_saved(string form, string culture)
    {
        var table = SavedForms.Read("file_id,begin (s),note\n01-01,1.25,très fort\n01-02,NA,\n02-01,-3,x\n", form, culture, bytes => TextTable.Read(_files.Save(bytes), "file id", "begin"));

        Assert.Equal(
            [("01-01", 1.25, "très fort"), ("01-02", null, ""), ("02-01", -3, "x")],
            table.Rows.Select(row => (row[table.Require("FileId")], table.Number(row, table.Require("start", "begin")), SavedForms.Small(row[2]))));
    }

    [Theory]
    [InlineData("Marks\nfrom;to\n1,5;2\n3;4\n", 2)]
    [InlineData("Marks\n1.5\t2\n3\t4\n", 0)]
    [InlineData("1.5 2\n3 4\n", 0)]
    public void Without_known_names_the_header_is_told_by_its_shape(string text, int columns)
    {
        var table = TextTable.Read(_files.Save(text));

        Assert.Equal(columns, table.Columns.Count);
        Assert.Equal([1.5, 3], table.Rows.Select(row => table.Number(row, 0)));
    }

    [Fact]
    public void Comma_in_a_single_named_column_is_a_decimal_mark()
    {
        var table = TextTable.Read(_files.Save("onset\n1,5\n2,25\n"), "onset");

        Assert.Equal([1.5, 2.25], table.Rows.Select(row => table.Number(row, 0)));
    }

    [Fact]
    public void Totals_and_the_fence_of_a_pasted_table_are_no_rows() =>
        Assert.Equal(["a", "b"], TextTable.Read(_files.Save("```csv\nid,label\na,1\nb,2\nTotal:,3\n```\n"), "id").Rows.Select(row => row[0]));

    [Fact]
    public void Quoted_cell_may_hold_separators_and_line_ends() =>
        Assert.Equal(["a, \"b\"\nc", "d"], TextTable.Read(_files.Save("id,note\n1,\"a, \"\"b\"\"\nc\"\n2,d\n")).Rows.Select(row => row[1]));

    [Fact]
    public void Errors_name_the_line_and_the_column()
    {
        var table = TextTable.Read(_files.Save("id,label\n\n7,eleven\n"), "id");

        Assert.Contains("line 3: \"eleven\" in column label", Assert.Throws<RecordingException>(() => table.Number(table.Rows[0], 1)).Message);
        Assert.Contains("no column \"onset\" among id, label", Assert.Throws<RecordingException>(() => table.Require("onset")).Message);
    }
}
