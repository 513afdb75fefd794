using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Queries.Expressions;

namespace SchemaBench.Advising;

/// <summary>Makes the rows of a summary again from the source, for the keys that a write touches.</summary>
internal static class SummaryRemake
{
    public static void Extend(SourceWrite write, BsonValue touched, Summary summary)
    {
        var search = UpkeepCode.Aggregate(summary.Source.Name, touched, summary.KeyStages);
        var mayMove = Summary.ReadsOf(summary.KeyStages)?.Any(write.Effect.Changes) != false;
        var keys = write.KeepKeys(summary.Name, search, mayMove);

        var key = UpkeepCode.Js("key");
        var byKey = Doc("_id", key);
        var fresh = UpkeepCode.Aggregate(
            summary.Source.Name, DocumentsOfKey(summary), [.. summary.Stages, new("$match", byKey)]);
        write.After.Add(UpkeepCode.Block(
            $"for (const {{ _id: key }} of {keys})",
            "// This makes other writers of the row wait, even if its figures stay as they are.",
            UpkeepCode.Lock(summary.Name, key),
            $"const [row] = {UpkeepCode.Result(fresh)}",
            UpkeepCode.IfElse(
                "row",
                $"{ShellWriter.Collection(summary.Name)}.replaceOne({{ _id: key }}, row)",
                UpkeepCode.Text(new MongoCommand(CommandKind.DeleteOne, summary.Name) { Filter = byKey }))));
    }

    /// <summary>A filter for the documents behind the row whose id is in <c>key</c>, and perhaps some others.</summary>
    public static BsonDocument DocumentsOfKey(Summary summary) => Filters.AllOf(summary.SourceKeys.Select(key =>
        key.IsDay ? new(key.Field, "$eq", Times(key)) : UpkeepCode.Equal(key.Field!, UpkeepCode.Js("key", key.Name))));

    /// <summary>Documents without a time have null as their day.</summary>
    private static BsonValue Times(SummaryKey day) => UpkeepCode.Js(
        $"key.{day.Name} && {{ $gte: key.{day.Name}, "
        + $"$lt: new Date(key.{day.Name}.getTime() + {WholeDays.Milliseconds}) }}");
}
