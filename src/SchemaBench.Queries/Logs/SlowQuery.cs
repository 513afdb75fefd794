using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>What a log entry or a profiler document asked for.</summary>
/// <param name="Namespace">Database and collection.</param>
/// <param name="Operation">The command's name.</param>
/// <param name="Shape">Its query, without literal values.</param>
/// <param name="Example">Its query, with them.</param>
/// <param name="Role">Updates and deletes are logged twice.</param>
internal sealed record SlowQuery(
    string Namespace,
    string Operation,
    string Shape,
    IndexableQuery Example,
    SlowQuery.Part Role)
{
    private static readonly string[] Commands =
    [
        "find", "aggregate", "count", "distinct", "findAndModify", "findandmodify", "update", "delete", "insert",
        "mapReduce", "createIndexes",
    ];

    internal enum Part
    {
        Whole,
        Statement,

        /// <summary>The command around one or more statements, logged after them.</summary>
        Wrapper,
    }

    /// <summary>Null for the server's own work and for administration.</summary>
    public static SlowQuery? Of(BsonDocument entry)
    {
        var type = entry.Text("type") ?? entry.Text("op");
        var command = entry.Document("originatingCommand")
            ?? entry.Document("command")
            ?? entry.Document("query")
            ?? [];
        var name = NameOf(command, type);
        var space = (entry.Text("ns") ?? "").Split('.', 2);
        var collection = space is [_, not "$cmd" and var own] ? own : command.Text(name ?? "") ?? "$cmd";
        if (name is null || type == "none" || IsInternal(space[0], collection))
        {
            return null;
        }

        // A mapReduce selects its input as a count does.
        var typed = WireFormat.Read(command, name == "mapReduce" ? "count" : name).FirstOrDefault()
            ?? new MongoCommand(CommandKind.Find, collection);
        if (typed.Options.Flag("tailable") || typed.Pipeline.Stages.Any(stage => stage.Name == "$changeStream"))
        {
            return null;
        }

        var query = IndexableQuery.Of(typed);
        return new SlowQuery(
            $"{space[0]}.{collection}",
            name == "findandmodify" ? "findAndModify" : name,
            ShellWriter.Line(ShapeOf(typed, query)),
            query,
            RoleOf(name, type));
    }

    private static string? NameOf(BsonDocument command, string? type) => type switch
    {
        "update" => "update",
        "remove" => "delete",
        _ when KnownName(command) is { } name => name,
        "insert" => "insert",
        _ when command.Contains("getMore") => "getMore",
        _ when command.Contains("$truncated") => "truncated",
        _ => null,
    };

    /// <summary>The name is the first field, except in dumps by tools that sort the fields.</summary>
    private static string? KnownName(BsonDocument command) =>
        Commands.Contains(command.FirstName())
            ? command.FirstName()
            : command.Names.FirstOrDefault(field => Commands.Contains(field) && command[field].IsString);

    private static Part RoleOf(string name, string? type)
    {
        if (type is "update" or "remove")
        {
            return Part.Statement;
        }

        return name is "update" or "delete" ? Part.Wrapper : Part.Whole;
    }

    private static bool IsInternal(string database, string collection) =>
        database is "admin" or "local" or "config" or ""
        || (collection.StartsWith("system.", StringComparison.Ordinal)
            && !collection.StartsWith("system.buckets", StringComparison.Ordinal));

    private static BsonDocument ShapeOf(MongoCommand command, IndexableQuery query)
    {
        if (command.Kind == CommandKind.Aggregate)
        {
            return new() { ["pipeline"] = new BsonArray(command.Pipeline.Body.Select(QueryShape.OfStage)) };
        }

        return new()
        {
            { "key", command.Key, command.Key is not null },
            { "filter", QueryShape.Of(query.Filter), query.Filter.ElementCount > 0 },
            { "sort", query.Sort, query.Sort.ElementCount > 0 },
        };
    }
}
