using System.Text.RegularExpressions;
using SchemaBench.Advising;

namespace SchemaBench.Tests.Advising;

/// <summary>
/// A case in <c>Cases/ID.txt</c>: a line <c>=== TITLE</c>, the input, a line <c>---</c>, and all that the pattern gives
/// for the operation <c>read</c> of <see cref="PatternTrial.Shop"/>. The input has lines <c>OPERATION: CODE</c>, which go
/// on where they are indented, and these:
/// <list type="bullet">
/// <item><c>@edit: OLD => NEW</c> changes the study file's text;</item>
/// <item><c>@server: 5.0</c> sets the server's version;</item>
/// <item><c>@false: SENTENCE</c> makes that assumption false;</item>
/// <item><c>@after: OPERATION</c> starts from the first change that any pattern offers for that read.</item>
/// </list>
/// </summary>
internal sealed record PatternCase(string Pattern, string Title, string Input, string Expected)
{
    public static string Folder => Sandbox.InRepository("tests/SchemaBench.Tests/Advising/Patterns/Cases");

    public static IEnumerable<PatternCase> All =>
        from file in Directory.GetFiles(Folder).Order()
        from text in Regex.Split(File.ReadAllText(file).ReplaceLineEndings("\n"), "^=== ", RegexOptions.Multiline).Skip(1)
        let parts = Regex.Match(text, @"\A(.*?)\n(.*?)\n---\n(.*)\z", RegexOptions.Singleline).Groups
        select new PatternCase(Path.GetFileNameWithoutExtension(file), parts[1].Value, parts[2].Value, parts[3].Value.Trim());

    public bool Applies => Expected.StartsWith("reason: ", StringComparison.Ordinal);

    public bool IsDeclined => Expected.StartsWith("declined: ", StringComparison.Ordinal);

    public string Actual()
    {
        var entries = Regex.Split(Input, @"\n(?=\S)").Select(entry => entry.Split(": ", 2)).ToList();
        IEnumerable<string> Given(string key) => entries.Where(entry => entry[0] == key).Select(entry => entry[1]);

        var study = PatternTrial.Shop([.. entries.Where(entry => entry[0][0] != '@').Select(entry => (entry[0], entry[1]))]);
        foreach (var edit in Given("@edit").Select(edit => edit.Split(" => ")))
        {
            study = study.Edit(edit[0], edit[1]);
        }

        var trial = new PatternTrial(study);
        foreach (var read in Given("@after"))
        {
            trial.Take(read, facts: new(new(7, 0), _ => null));
        }

        var facts = new Facts(
            Version.Parse(Given("@server").FirstOrDefault("7.0")),
            assumption => Given("@false").Contains(assumption.Text) ? "that is false for { _id: 7 }" : null);
        var declined = new List<Declined>();
        var changes = trial.Offers("read", facts, declined).Where(change => change.Patterns.Contains(Pattern));
        string[] lines =
        [
            .. changes.SelectMany(change => Describe(change, trial.Design)),
            .. declined.Where(each => each.Rule == Pattern).Select(each => $"declined: {each.Reason}"),
        ];
        return string.Join('\n', lines.DefaultIfEmpty("nothing"));
    }

    private static IEnumerable<string> Describe(SchemaChange change, DesignSpec before) =>
    [
        $"reason: {change.Reason}",
        .. change.Assumptions.Select(assumption => $"assumes: {assumption.Text}"),
        .. change.Design.Operations.Where(each => $"{each.Value}" != $"{before.Operations[each.Key]}")
            .Select(each => Entry(each.Key, each.Value)),
        .. change.Limits.Select(limit => $"limit: {limit}"),
        .. change.Upkeeps.Select(upkeep => Entry("backfill", UpkeepCode.Text(upkeep.Backfill))),
        .. change.Design.IndexesBeyond(before).Select(index => $"new index: {index}"),
        .. change.NeededIndexes.Select(index => $"needs: {index.Name} of {index.Collection}"),
    ];

    private static string Entry(string name, object code) => $"{name}: {code}".Replace("\n", "\n  ");
}
