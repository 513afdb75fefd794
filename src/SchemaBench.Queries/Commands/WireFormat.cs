using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>Commands as the server takes and logs them.</summary>
internal static class WireFormat
{
    /// <summary>What belongs to each statement of an update or delete, and not to the command around them.</summary>
    private static readonly string[] StatementOptions = ["upsert", "arrayFilters", "hint", "c", "upsertSupplied"];

    /// <summary>One for each statement; none for a command that neither reads nor writes documents.</summary>
    /// <param name="body">The command, or as a log has it, one statement of an update or delete.</param>
    /// <param name="name">The command's name, where that may not be the first field.</param>
    public static List<MongoCommand> Read(BsonDocument body, string? name = null)
    {
        name ??= body.FirstName();
        var list = name is "update" or "delete" && body.Contains(name + "s") ? name + "s" : null;
        var shared = body.Where(field => field.Name != name && field.Name != list).ToList();
        var statements = list is null ? [[]] : body.Documents(list);
        return
        [
            .. statements
                .Select(own => new BsonDocument(own.Concat(shared).DistinctBy(field => field.Name)))
                .Select(fields => Read(name, body.Text(name) ?? "", fields))
                .OfType<MongoCommand>(),
        ];
    }

    public static BsonDocument Write(MongoCommand command)
    {
        var name = NameOf(command.Kind);
        var body = new BsonDocument(name, command.Collection == "" ? (BsonValue)1 : command.Collection);
        var isStatement = name is "update" or "delete";
        BsonDocument own = isStatement ? [] : body;
        foreach (var (field, value) in Parts(command))
        {
            own.Add(field, value, value is not null);
        }

        body.Add(name + "s", new BsonArray { own }, isStatement);
        foreach (var option in command.Options)
        {
            (StatementOptions.Contains(option.Name) ? own : body).Add(option);
        }

        return body;
    }

    /// <summary>Takes what it knows out of <paramref name="fields"/>, and leaves the options.</summary>
    private static MongoCommand? Read(string name, string collection, BsonDocument fields)
    {
        BsonValue? Take(string field)
        {
            var value = fields.GetValue(field, null);
            fields.Remove(field);
            return value;
        }

        CommandKind? kind = name switch
        {
            "find" => CommandKind.Find,
            "aggregate" => CommandKind.Aggregate,
            "count" when fields.Names.Any(field => field is "query" or "skip" or "limit") => CommandKind.Count,
            "count" => CommandKind.EstimatedCount,
            "distinct" => CommandKind.Distinct,
            "insert" => CommandKind.Insert,
            "update" => Take("multi")?.ToBoolean() == true ? CommandKind.UpdateMany : CommandKind.UpdateOne,
            "delete" => Take("limit")?.ToBoolean() == true ? CommandKind.DeleteOne : CommandKind.DeleteMany,
            "findAndModify" or "findandmodify" =>
                Take("remove")?.ToBoolean() == true ? CommandKind.FindAndDelete : CommandKind.FindAndUpdate,
            _ => null,
        };
        return kind is null ? null : new MongoCommand(kind.Value, collection)
        {
            Filter = Take("filter") ?? Take("query") ?? Take("q") ?? new BsonDocument(),
            Sort = Take("sort"),
            Projection = Take("projection") ?? Take("fields"),
            Skip = Take("skip"),
            Limit = Take("limit"),
            Collation = Take("collation"),
            Pipeline = Take("pipeline") is BsonArray stages ? new Pipeline(stages) : Pipeline.Empty,
            Change = Take("u") ?? Take("update"),
            Documents = Take("documents"),
            Key = (Take("key") as BsonString)?.Value,
            Options = fields,
        };
    }

    private static string NameOf(CommandKind kind) => kind switch
    {
        CommandKind.Find => "find",
        CommandKind.Aggregate => "aggregate",
        CommandKind.Count or CommandKind.EstimatedCount => "count",
        CommandKind.Distinct => "distinct",
        CommandKind.Insert => "insert",
        CommandKind.UpdateOne or CommandKind.UpdateMany => "update",
        CommandKind.DeleteOne or CommandKind.DeleteMany => "delete",
        _ => "findAndModify",
    };

    private static (string Name, BsonValue? Value)[] Parts(MongoCommand command)
    {
        var (kind, filter) = (command.Kind, command.Filter);
        (string, BsonValue?)[] own = kind switch
        {
            CommandKind.Find => [("filter", filter), ("projection", command.Projection)],
            CommandKind.Aggregate => [("pipeline", command.Pipeline.Body)],
            CommandKind.Count => [("query", filter)],
            CommandKind.EstimatedCount => [],
            CommandKind.Distinct => [("key", command.Key), ("query", filter)],
            CommandKind.Insert => [("documents", command.Documents)],
            CommandKind.UpdateOne or CommandKind.UpdateMany =>
                [("q", filter), ("u", command.Change), ("multi", kind == CommandKind.UpdateMany)],
            CommandKind.DeleteOne or CommandKind.DeleteMany =>
                [("q", filter), ("limit", kind == CommandKind.DeleteOne ? 1 : 0)],
            CommandKind.FindAndUpdate =>
                [("query", filter), ("update", command.Change), ("fields", command.Projection)],
            _ => [("query", filter), ("remove", true), ("fields", command.Projection)],
        };
        return
        [
            .. own,
            ("sort", command.Sort),
            ("skip", command.Skip),
            ("limit", command.Limit),
            ("collation", command.Collation),
        ];
    }
}
