using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>What a log entry or a profiler document asked for. It holds none of the literal values.</summary>
/// <param name="Namespace">Database and collection.</param>
/// <param name="Operation">The command's name.</param>
/// <param name="Shape">Its query, without literal values.</param>
/// <param name="Role">Writes are logged twice.</param>
internal sealed record SlowQuery(string Namespace, string Operation, string Shape, SlowQuery.Part Role)
{
    /// <summary>The server's own limit.</summary>
    private const int LongestName = 255;

    internal enum Part
    {
        Whole,
        Statement,

        /// <summary>A statement of MongoDB 8's <c>bulkWrite</c>, whose others may write to other collections.</summary>
        BulkStatement,

        /// <summary>The command around one or more statements, logged after them.</summary>
        Wrapper,
    }

    public IndexChoices? Indexes { get; init; }

    /// <summary>
    /// For its only join by a field other than <c>_id</c>. The log doesn't show which of several scans.
    /// </summary>
    public IndexChoices? JoinIndexes { get; init; }

    /// <summary>Whether it is a write whose filters the entry doesn't show, which isn't one with no filter.</summary>
    public bool HidesFilter { get; init; }

    public bool IsOnView { get; init; }

    /// <summary>Whether a mongos logged it, which doesn't know the shards' plans.</summary>
    public bool IsRouted { get; init; }

    /// <summary>Whether it stands for all the shapes that came after a tally was full.</summary>
    public bool IsLump => Namespace == "*.*";

    /// <summary>Null for the server's own work and for administration.</summary>
    public static SlowQuery? Of(BsonDocument entry)
    {
        if (LoggedCommand.Of(entry) is not { } command)
        {
            return null;
        }

        var (database, collection) = PlaceOf(entry, command);
        var statements = Statements(command);
        if (IsInternal(database, collection, command) || statements.Exists(WaitsForData))
        {
            return null;
        }

        var shapes = statements.Select(ShapeOf).Distinct().ToList();
        var shape = shapes.Count > 1 ? new("statements", new BsonArray(shapes)) : shapes.FirstOrDefault([]);
        var query = shapes.Count == 1 ? IndexableQuery.Of(statements[0]) : null;
        var choices = query is not null && CanAdvise(command, collection, query)
            ? IndexSites.In(statements[0] with { Collection = collection }).Select(IndexAdvisor.Choices).ToList()
            : [];
        var name = command.Name switch
        {
            "findandmodify" => "findAndModify",
            "mapreduce" => "mapReduce",
            var same => same,
        };
        return new SlowQuery($"{database}.{collection}", name, ShellWriter.Line(shape), command.Role)
        {
            Indexes = choices.FirstOrDefault(),
            JoinIndexes = choices.Skip(1).Where(join => join.Beyond([]).Count > 0).ToList() is [var one] ? one : null,
            HidesFilter = name is "update" or "delete" or "bulkWrite" && statements.Count == 0,
            IsOnView = IsView(entry),
            IsRouted = entry.Contains("nShards"),
        };
    }

    private static (string Database, string Collection) PlaceOf(BsonDocument entry, LoggedCommand command)
    {
        // A bulkWrite is sent to admin, and may write anywhere.
        var targets = command.Body.Documents("nsInfo").Select(target => target.Text("ns")).Distinct().ToList();
        var space = ((targets is [{ } only] && only.Contains('.') ? only : entry.Text("ns")) ?? "").Split('.', 2);
        var collection = space is [_, not "$cmd" and var own]
            ? own
            : command.Body.Text(command.Name) ?? command.Body.Document("group")?.Text("ns") ?? "$cmd";
        return (Cut(space[0]), Cut(collection));
    }

    private static string Cut(string name) => name[..Math.Min(name.Length, LongestName)];

    private static List<MongoCommand> Statements(LoggedCommand command)
    {
        var (name, body, _) = command;
        return name switch
        {
            "update" or "delete" when !body.Names.Any(part => part is "q" or "filter" or "updates" or "deletes") => [],

            // These select their input as a count does.
            "mapReduce" or "mapreduce" or "geoNear" => WireFormat.Read(body, "count"),
            "group" => WireFormat.Read(new("query", body.Document("group")?.Document("cond") ?? []), "count"),
            _ => WireFormat.Read(body, name),
        };
    }

    /// <summary>A command that names another collection than the one that was read went through a view.</summary>
    private static bool CanAdvise(LoggedCommand command, string collection, IndexableQuery query) =>
        command.Name != "geoNear"
        && query.Collation?.Text("locale") != LoggedCommand.Redacted
        && (command.Body.Text(command.Name) is not { } asked || asked == collection || asked == LoggedCommand.Redacted);

    private static bool IsInternal(string database, string collection, LoggedCommand command) =>
        (database is "admin" or "local" or "config" or "" && (command.Name, collection) != ("bulkWrite", "$cmd"))
        || (collection.StartsWith("system.", StringComparison.Ordinal) && !IsBuckets(collection));

    private static bool IsBuckets(string collection) =>
        collection.StartsWith("system.buckets.", StringComparison.Ordinal);

    private static bool WaitsForData(MongoCommand command) =>
        command.Options.Flag("tailable") || command.Pipeline.Stages.Any(stage => stage.Name == "$changeStream");

    /// <summary>A time series is resolved as a view of its buckets, but can be indexed under its own name.</summary>
    private static bool IsView(BsonDocument entry) =>
        entry.Text("collectionType") == "view"
        || entry.Documents("resolvedViews").Any(view =>
            view.Text("viewNamespace") == entry.Text("ns")
            && !(view.GetValue("dependencyChain", null) is BsonArray and [_, BsonString on] && IsBuckets(on.Value)));

    private static BsonDocument ShapeOf(MongoCommand command)
    {
        var query = IndexableQuery.Of(command);
        var shape = command.Kind == CommandKind.Aggregate
            ? new BsonDocument("pipeline", new BsonArray(command.Pipeline.Body.Select(QueryShape.OfStage)))
            : new BsonDocument
            {
                { "key", command.Key, command.Key is not null },
                { "filter", QueryShape.Of(query.Filter), query.Filter.ElementCount > 0 },
                { "sort", query.Sort, query.Sort.ElementCount > 0 },
            };
        return shape
            .Add("collation", query.Collation, query.Collation is not null)
            .Add("hint", query.Hint, query.Hint is not null && query.Hint != query.Sort);
    }
}
