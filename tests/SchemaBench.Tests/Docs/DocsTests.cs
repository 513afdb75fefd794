using System.Text.RegularExpressions;
using Blog;

namespace SchemaBench.Tests.Docs;

public partial class DocsTests
{
    private static readonly string[] Pages =
    [
        .. Directory.GetFiles(Sandbox.Repository, "*.md"),
        .. Directory.GetFiles(Sandbox.InRepository("docs"), "*.md", SearchOption.AllDirectories),
    ];

    [Fact]
    public async Task Comments_ExamineAtMost50Documents()
    {
        var budget = new Budget { DocsExamined = 50, RoundTrips = 1, Uri = TestServer.Uri };

        await budget.AssertAsync(new BlogStudy(), design: "referenced", operation: "comments");
    }

    /// <summary>So an example in the docs is one that is compiled or run.</summary>
    [Fact]
    public void CodeBlocks_AreQuotedFromTestedFiles()
    {
        static string Squeeze(string text) => string.Join('\n', text
            .Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Where(line => !line.StartsWith("///", StringComparison.Ordinal)));
        var sources = ((string[])["examples", "src", "tests", "benchmarks", ".github"])
            .SelectMany(folder => Directory.GetFiles(Sandbox.InRepository(folder), "*", SearchOption.AllDirectories))
            .Where(file => Path.GetExtension(file) is ".cs" or ".yaml" or ".yml")
            .Select(file => Squeeze(File.ReadAllText(file)))
            .ToList();

        var blocks = Pages
            .SelectMany(page => CodeBlock().Matches(File.ReadAllText(page)))
            .Select(block => Squeeze(block.Groups[1].Value))
            .ToList();

        Assert.NotEmpty(blocks);
        Assert.All(blocks, block => Assert.True(sources.Exists(source => source.Contains(block)), block));
    }

    [Fact]
    public void Links_LeadToFiles() =>
        Assert.All(Pages, page =>
            Assert.All(Link().Matches(File.ReadAllText(page)), link =>
                Assert.True(
                    Path.Exists(Path.Combine(Path.GetDirectoryName(page), link.Groups[1].Value)),
                    $"{page}: {link}")));

    [Fact]
    public void PackagesReadme_HasNoRelativeLink()
    {
        Assert.Contains("docs/package/README.md", File.ReadAllText(Sandbox.InRepository("Directory.Build.props")));
        Assert.DoesNotMatch(Link(), File.ReadAllText(Sandbox.InRepository("docs/package/README.md")));
    }

    [GeneratedRegex(@"```(?:csharp|yaml)\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex CodeBlock();

    [GeneratedRegex(@"\]\((?!https:|#)([^)#]+)")]
    private static partial Regex Link();
}
