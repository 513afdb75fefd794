using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Queries.Expressions;

namespace SchemaBench.Advising;

/// <summary>Makes the rows of a summary again from the source, for the keys that a write touches.</summary>
internal static class SummaryRemake
{
    public static bool Extend(SourceWrite write, Summary summary)
    {
        var keys = summary.SourceKeys;
        if (keys.TrueForAll(key => !key.IsDay && write.Pinned(key.Field!) is not null))
        {
            write.After.AddRange(Remake(summary, key => write.Pinned(key.Field!)!, key => write.Pinned(key.Field!)!));
            return true;
        }

        if (write.Touched() is not { } touched)
        {
            return false;
        }

        var group = new Stage("$group", Doc("_id", Summary.IdOf(keys)));
        var search = UpkeepCode.Aggregate(summary.Source.Name, touched, group);
        var moves = keys.Exists(key => write.Effect.Changes(key.Field!));
        var before = write.Deletes || moves ? write.Keep(write.Before, "before", search) : null;
        var after = write.Deletes ? null : write.Keep(write.After, "after", search);
        var all = before is null || after is null ? before ?? after : $"{before}.concat({after})";
        write.After.Add($"for (const {{ _id: key }} of {all}) {{");
        write.After.AddRange(Remake(summary, Value, key => key.IsDay ? Times(key) : Value(key))
            .Select(statement => "  " + statement.Replace("\n", "\n  ")));
        write.After.Add("}");
        return true;
    }

    private static BsonValue Value(SummaryKey key) => UpkeepCode.Js($"key.{key.Name}{(key.IsDay ? "" : " ?? null")}");

    /// <summary>Documents without a time have null as their day.</summary>
    private static BsonValue Times(SummaryKey day) => UpkeepCode.Js(
        $"key.{day.Name} && {{ $gte: key.{day.Name}, "
        + $"$lt: new Date(key.{day.Name}.getTime() + {WholeDays.Milliseconds}) }}");

    /// <summary>The delete is for rows that no document is left behind.</summary>
    private static IEnumerable<string> Remake(
        Summary summary, Func<SummaryKey, BsonValue> inSummary, Func<SummaryKey, BsonValue> inSource)
    {
        var rows = Doc(summary.SourceKeys.Select(key => (key.Path, inSummary(key))));
        var documents = Filters.AllOf(summary.SourceKeys.Select(key => new Predicate(key.Field, "$eq", inSource(key))));
        MongoCommand[] commands =
        [
            new(CommandKind.DeleteMany, summary.Name) { Filter = rows },
            UpkeepCode.Aggregate(summary.Source.Name, documents, [.. summary.Stages, new("$merge", summary.Name)]),
        ];
        return commands.Select(UpkeepCode.Text);
    }
}
