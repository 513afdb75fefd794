using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>The fields that an index must hold to cover a read; null if that may be any.</summary>
internal static class NeededFields
{
    public static List<string>? Of(MongoCommand command) => Of(
    [
        new("$match", command.Filter),
        command switch
        {
            { Kind: CommandKind.Count } => new("$count", "n"),
            { Key: { } key } => new("$group", new BsonDocument("_id", $"${key}")),
            _ => new(
                "$project", command is { Kind: CommandKind.Find, Projection: { } kept } ? kept : new BsonDocument()),
        },
    ]);

    /// <summary>What the stages read, up to the first that leaves no other field.</summary>
    public static List<string>? Of(List<Stage> stages)
    {
        var (needed, written) = (new List<string>(), new HashSet<string>());
        foreach (var stage in stages)
        {
            if (stage.Reads is null)
            {
                return null;
            }

            needed.AddRange(stage.Reads.Where(path => !written.Contains(path.Split('.')[0])));
            var keepsOnlyNamed = stage.Name == "$project" && stage.Fields.Values.Any(value =>
                value is not ({ IsNumeric: true } or BsonBoolean) || value.ToBoolean());
            if (keepsOnlyNamed || stage.Name is "$group" or "$count" or "$sortByCount" or "$bucket")
            {
                return needed;
            }

            written.UnionWith(stage.Name == "$unwind" ? [] : stage.Writes ?? new HashSet<string>());
        }

        return null;
    }
}
