using System.Text.RegularExpressions;

namespace EmgCluster.EndToEnd.Tests.Packages;

public partial class ManualTests
{
    private static readonly string Readme = Path.Combine(Repository.Root, "README.md");
    private static readonly string Docs = Path.Combine(Repository.Root, "docs");
    private static readonly string[] Pages =
        [Readme, Path.Combine(Repository.Root, "infra", "README.md"), .. Directory.GetFiles(Docs, "*.md")];

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading_that_exist()
    {
        var broken =
            from page in Pages
            from link in LinksOf(page)
            where !Path.Exists(link.File) || (link.Anchor != "" && !AnchorsOf(link.File).Contains(link.Anchor))
            select $"{Path.GetFileName(page)}: {Path.GetFileName(link.File)}#{link.Anchor}";

        Assert.Empty(broken);
    }

    [Fact]
    public void The_README_lists_every_page_and_every_picture_is_shown()
    {
        Assert.Empty(Directory.GetFiles(Docs, "*.md").Except(LinksOf(Readme).Select(link => link.File)));
        Assert.Empty(Directory.GetFiles(Path.Combine(Docs, "images")).Except(Pages.SelectMany(LinksOf).Select(link => link.File)));
    }

    private static IEnumerable<(string File, string Anchor)> LinksOf(string page) =>
        from link in LocalLink().Matches(ProseOf(page))
        let file = link.Groups["file"].Value
        select (file == "" ? page : Path.GetFullPath(file, Path.GetDirectoryName(page)!), link.Groups["anchor"].Value);

    /// <summary>The anchors that GitHub gives a page's headings.</summary>
    private static IEnumerable<string> AnchorsOf(string page) => Heading()
        .Matches(ProseOf(page))
        .Select(heading => Punctuation().Replace(heading.Groups[1].Value, "").Replace(' ', '-').ToLowerInvariant());

    private static string ProseOf(string page) => CodeBlock().Replace(File.ReadAllText(page), "");

    [GeneratedRegex("""(\]\(|src=")(?<file>[^)"#:]*)(#(?<anchor>[^)"]*))?[)"]""")]
    private static partial Regex LocalLink();

    [GeneratedRegex("^#+ (.*)$", RegexOptions.Multiline)]
    private static partial Regex Heading();

    [GeneratedRegex(@"[^\w\- ]")]
    private static partial Regex Punctuation();

    [GeneratedRegex("```.*?```", RegexOptions.Singleline)]
    private static partial Regex CodeBlock();
}
