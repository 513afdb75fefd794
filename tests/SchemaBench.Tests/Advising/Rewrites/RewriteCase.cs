using SchemaBench.Advising;

namespace SchemaBench.Tests.Advising;

/// <summary>
/// A read on a shop, and what one rule must make of it. <c>Cases/ID.txt</c> holds the cases of the rule with that id,
/// with an empty line between them. A case has three parts, with a line of four dashes between them:
/// <list type="number">
/// <item>
/// <c>fires: TITLE</c> or <c>leaves alone: TITLE</c>. Further lines may set <c>server: 5.0</c>, or name an assumption
/// that the data breaks, as <c>false: TEXT</c>. All others hold.
/// </item>
/// <item>The read.</item>
/// <item>What comes out, as <see cref="Actual"/> writes it.</item>
/// </list>
/// </summary>
internal sealed record RewriteCase(string Rule, IReadOnlyDictionary<string, string> Header, string Text, string Expected)
{
    public static List<RewriteCase> All { get; } =
    [
        .. from file in Directory.GetFiles(Sandbox.InRepository("tests/SchemaBench.Tests/Advising/Rewrites/Cases")).Order()
           from block in File.ReadAllText(file).ReplaceLineEndings("\n").Trim().Split("\n\n")
           let parts = block.Split("\n----\n")
           let header = parts[0].Split('\n').Select(line => line.Split(": ", 2)).ToDictionary(pair => pair[0], pair => pair[1])
           select new RewriteCase(Path.GetFileNameWithoutExtension(file), header, parts[1], parts[2]),
    ];

    public bool Fires => Header.ContainsKey("fires");

    public string Name => Fires ? $"{Rule} fires: {Header["fires"]}" : $"{Rule} leaves alone: {Header["leaves alone"]}";

    public OperationCode Code => Shops.Read(Text);

    public Facts Facts => new(
        Version.Parse(Header.GetValueOrDefault("server", "7.0")),
        assumption => assumption.Text == Header.GetValueOrDefault("false") ? "that is false" : null);

    public static RewriteCase Named(string name) => All.Single(each => each.Name == name);

    /// <summary>The candidate that has the rule and the fewest others, or else what the rule said.</summary>
    public string Actual()
    {
        var declined = new List<Declined>();
        var candidate = Rewriter.Candidates(Code, Shops.Design, Facts, declined)
            .Where(each => each.Rules.Contains(Rule))
            .MinBy(each => each.Rules.Count);
        if (candidate is null)
        {
            return declined.Find(each => each.Rule == Rule) is { } refusal ? $"declines: {refusal.Reason}" : "says nothing";
        }

        var assumptions = candidate.Assumptions.Select(each => $"assumes: {each.Text}");
        return string.Join('\n', [$"{candidate.Code}".Trim(), $"rules: {string.Join(", ", candidate.Rules)}", .. assumptions]);
    }
}
