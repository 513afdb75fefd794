using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>The command of a log entry or a profiler document, in today's form whichever server wrote it.</summary>
/// <param name="Name">Such as <c>find</c>.</param>
/// <param name="Body">The command, or one statement of a write.</param>
/// <param name="Role">Writes are logged twice.</param>
internal sealed record LoggedCommand(string Name, BsonDocument Body, SlowQuery.Part Role = SlowQuery.Part.Whole)
{
    /// <summary>What stands for each value in the log of a server with <c>redactClientLogData</c>.</summary>
    public const string Redacted = "###";

    /// <summary>The commands that are an application's work.</summary>
    public static readonly IReadOnlyList<string> Names =
    [
        "find", "aggregate", "count", "distinct", "findAndModify", "findandmodify", "update", "delete", "insert",
        "bulkWrite", "mapReduce", "mapreduce", "geoNear", "group", "createIndexes",
    ];

    /// <summary>
    /// Whether it is what a router, or another shard, made of the application's command for one shard: half of a
    /// pipeline, a join's inner query, or a find without its skip. Only a plain command on an unsharded collection,
    /// which carries its database's version, reaches a shard as it was sent.
    /// </summary>
    public bool IsFragment =>
        Body.Names.Any(name => name is "fromMongos" or "fromRouter" or "needsMerge")
        || Body.Contains("$_allowShardKeyUpdatesWithoutFullShardKeyInQuery")
        || (Body.Contains("shardVersion") && !Body.Contains("databaseVersion"));

    /// <summary>Null for administration.</summary>
    public static LoggedCommand? Of(BsonDocument entry)
    {
        var type = entry.Text("type") ?? entry.Text("op");
        var body = entry.Document("originatingCommand") ?? entry.Document("command");
        if (entry.Contains("op") && (body is null || type == "getmore") && FromOldProfiler(entry, type) is { } old)
        {
            return old;
        }

        body ??= entry.Document("query") ?? [];
        body = body.Document("$query") ?? body;
        return (type, NameOf(body)) switch
        {
            ("none", _) => null,
            ("update", _) => new("update", body, SlowQuery.Part.Statement),
            ("remove", _) => new("delete", body, SlowQuery.Part.Statement),
            (_, "bulkWrite") =>
                entry.Contains("originatingCommand") ? null : new("bulkWrite", body, SlowQuery.Part.Wrapper),

            // A statement of a bulkWrite gives its collection's number in the place of a name.
            (_, "update" or "delete" or "insert") and (_, { } name) when type == "bulkWrite" || body[name].IsNumeric =>
                new(name, body, SlowQuery.Part.BulkStatement),
            (_, "update" or "delete") and (_, { } name) => new(name, body, SlowQuery.Part.Wrapper),
            (_, { } name) => new(name, body),
            ("insert", _) => new("insert", []),
            ("bulkWrite", _) => new("insert", [], SlowQuery.Part.BulkStatement),
            _ when type == "getmore" || body.Contains("getMore") => new("getMore", []),
            _ when body.Contains("$truncated") => new("truncated", []),
            _ => null,
        };
    }

    /// <summary>The name is the first field, except in dumps by tools that sort the fields.</summary>
    private static string? NameOf(BsonDocument body) =>
        Names.Contains(body.FirstName())
            ? body.FirstName()
            : body.Names.FirstOrDefault(field =>
                Names.Contains(field) && (body[field].IsString || body[field].IsNumeric));

    /// <summary>
    /// Until MongoDB 3.6 the <c>query</c> of a write is its filter, and until 3.2 so is that of a find. Null where it
    /// is a command after all.
    /// </summary>
    private static LoggedCommand? FromOldProfiler(BsonDocument entry, string? type)
    {
        var query = entry.Document("originatingCommand") ?? entry.Document("query");
        var collection = entry.Text("ns")?.Split('.', 2)[^1];
        if (type is "update" or "remove")
        {
            var statement = new BsonDocument("collation", entry.Document("collation") ?? []);
            statement.Add("q", query, query is not null && !IsCutShort(query));
            return new(type == "update" ? "update" : "delete", statement, SlowQuery.Part.Statement);
        }

        if (type == "insert")
        {
            return new("insert", []);
        }

        if (type is not ("query" or "getmore") || collection == "$cmd")
        {
            return null;
        }

        if (query is null || IsCutShort(query))
        {
            return new(type == "query" ? "truncated" : "getMore", []);
        }

        var isCommand = query.Contains("getMore") || query.Contains("$db")
            || (query.Text("find") ?? query.Text("aggregate")) == collection;
        return isCommand ? null : new("find", AsFind(query));
    }

    /// <summary>A filter stands alone, or beside its modifiers, which the old shell wrote without a dollar.</summary>
    private static BsonDocument AsFind(BsonDocument query)
    {
        var filter = query.Document("$query")
            ?? (query.FirstName() is "query" or "orderby" or ['$', ..] ? query.Document("query") : null);
        return filter is null ? new("filter", query) : new()
        {
            ["filter"] = filter,
            ["sort"] = query.Document("$orderby") ?? query.Document("orderby") ?? [],
            ["hint"] = query.GetValue("$hint", BsonNull.Value),
        };
    }

    private static bool IsCutShort(BsonDocument query) => query.FirstName() is "$msg" or "$truncated";
}
