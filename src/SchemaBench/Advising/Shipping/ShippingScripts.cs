using MongoDB.Bson;
using SchemaBench.Queries;
using SchemaBench.Results;

namespace SchemaBench.Advising;

/// <summary>
/// Writes the mongosh scripts that bring an application's database to the advised design, and back. Each is what it
/// is to do, as data, followed by code from the folder <c>Scripts</c> that is the same for all advice.
/// That code has no <c>a?.b.c</c> and no <c>a?.b()</c>, which mongosh gets wrong.
/// </summary>
internal static class ShippingScripts
{
    public const string Indexes = "indexes.js";
    public const string Apply = "apply.js";
    public const string Undo = "undo.js";

    public static IReadOnlyList<string> FileNames { get; } = [Indexes, Apply, Undo];

    /// <summary>Each script's text by its file name.</summary>
    /// <param name="start">The design that the database has.</param>
    /// <param name="found">The best advice of each reach, the furthest last.</param>
    /// <param name="result">For the new code, which is shown in comments.</param>
    public static Dictionary<string, string> Write(DesignSpec start, IReadOnlyList<Advice> found, AdviceResult result)
    {
        if (found is not [.., var best])
        {
            return FileNames.ToDictionary(name => name, _ => Nothing("There is no advice, so there is nothing to do."));
        }

        var all = ShippingPlan.Of(start, best);
        var indexes = found[0].Reach == Reach.Indexes ? ShippingPlan.Of(start, found[0]) : null;
        var id = new BsonElement("id", Digest.Of($"{all}", $"{indexes}"));
        string[] indexParts = ["common", "indexes"];
        var apply = best.Upkeeps.Count == 0
            ? Script(Apply, "It builds the advised indexes.", [id, .. all], indexParts, "applyIndexes()")
            : Script(
                Apply,
                "It builds the advised indexes, and fills or repairs what the new schema stores.\n"
                + "Follow the report's steps: run it, deploy the new writes, run it again, and switch the reads.",
                [id, .. all],
                [.. indexParts, "batches", "transactions", "repair", "schema"],
                "applySchema()");
        return new()
        {
            [Indexes] = indexes is null
                ? Nothing($"No index helps without a change to the application. {Apply} has the advice.")
                : Script(
                    Indexes,
                    "It builds the indexes that help with no change to the application, and changes no document of it.",
                    [id, .. indexes],
                    indexParts,
                    "applyIndexes()"),
            [Apply] = string.Join('\n', [apply, .. NewCode(result)]),
            [Undo] = Script(
                Undo,
                $"It removes what {Indexes} and {Apply} made, and unhides what they hid.\n"
                + "Put the application's old reads back first, and then its old writes.",
                [id, new("newCollections", all.GetValue("newCollections", new BsonArray()))],
                ["common", "batches", "undo"],
                "undo()"),
        };
    }

    private static string Nothing(string why) => $"print({ShellWriter.Quote(why)})\n";

    private static string Script(string name, string purpose, BsonDocument plan, string[] parts, string call) =>
        string.Join(
            '\n',
            [
                ShellWriter.Comment(
                    $"mongosh \"mongodb://HOST/DATABASE\" {name}\n\n{purpose}\n"
                    + "It checks first, and changes nothing unless all holds. You can stop it and run it again."),
                $"\nconst advice = {UpkeepCode.Text(plan)}\n",
                .. parts.Select(Part),
                $"{call}\n",
            ]);

    private static string Part(string name)
    {
        using var reader = new StreamReader(typeof(ShippingScripts).Assembly.GetManifestResourceStream($"{name}.js")!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    private static IEnumerable<string> NewCode(AdviceResult result) => result.Changes
        .Where(change => change.After is not null)
        .Select(change => ShellWriter.Comment($"The new {change.Operation}:\n{change.After}") + "\n");
}
