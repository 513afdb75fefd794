using MongoDB.Bson;
using SchemaBench.Queries;
using SchemaBench.Results;

namespace SchemaBench.Advising;

/// <summary>Writes the mongosh script that brings an application's database to the advised design.</summary>
internal static class ApplyScript
{
    public const string FileName = "apply.js";

    /// <param name="advice">The changes, as the report has them.</param>
    /// <param name="indexes">The statements that create the new indexes.</param>
    /// <param name="changes">The changes of schema, in order.</param>
    public static string Write(AdviceResult advice, IEnumerable<string> indexes, IEnumerable<SchemaChange> changes)
    {
        string[] parts =
        [
            advice.Changes.Count == 0
                ? Comment("There is nothing to apply.")
                : Comment($"Run it on the application's database: mongosh \"mongodb://HOST/DATABASE\" {FileName}"),
            .. Part(
                "The advice relies on these. Check them first: each query must find nothing.",
                advice.Changes.SelectMany(change => change.Assumptions).Distinct()
                    .Select(assumption => Comment(assumption.Text, assumption.Check))),
            .. Part(
                "Stop if the backfill would overwrite anything.",
                Guard([.. changes.SelectMany(change => change.NewNames).Distinct()])),
            .. Part("The new indexes.", indexes.Select(index => $"{index};")),
            .. Part(
                "The backfill. Writes that arrive while it runs must already keep the copies true.",
                changes.SelectMany(change => change.Backfill).Select(command =>
                    command.Kind == CommandKind.Aggregate ? $"{command}.toArray();" : $"{command};")),
            .. Part(
                "Once the new queries are in use, drop these, unless a query outside the study needs them.",
                advice.Drops.Select(drop => Comment($"{drop};"))),
            .. advice.Changes.Where(change => change.After is not null)
                .Select(change => Comment([$"The new {change.Operation}:", change.After!, .. change.Upkeep])),
        ];
        return string.Join("\n\n", parts) + "\n";
    }

    private static IEnumerable<string> Guard(List<NewName> names) => names.Count == 0
        ? []
        : [
            "const taken = [];",
            .. names.Select(Check),
            """
            if (taken.length > 0) {
              throw new Error(`Nothing was changed, because ${taken.join(", and ")}. ` +
                "Give the new one another name in this script and in the new queries. " +
                "If an earlier run of this script made it, remove it and run the script again.");
            }
            """,
        ];

    private static string Check(NewName name)
    {
        var (collection, field) = name;
        var test = field is null
            ? $"db.getCollectionNames().includes({ShellWriter.Quote(collection)})"
            : $"{ShellWriter.Collection(collection)}.findOne("
                + $"{ShellWriter.Line(new BsonDocument(field, new BsonDocument("$exists", true)))})";
        var fault = field is null
            ? $"the collection {collection} exists already"
            : $"documents of {collection} have a field {field} already";
        return $"if ({test}) {{\n  taken.push({ShellWriter.Quote(fault)});\n}}";
    }

    private static string Comment(params IEnumerable<string> texts) => string.Join(
        '\n',
        texts.SelectMany(text => text.ReplaceLineEndings("\n").Split('\n')).Select(line => $"// {line}".TrimEnd()));

    private static string[] Part(string title, IEnumerable<string> lines) =>
        lines.Any() ? [$"{Comment(title)}\n{string.Join('\n', lines)}"] : [];
}
