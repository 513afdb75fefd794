using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Inputs;

/// <summary>Reads what an application asked out of a log's entry, without what its driver added.</summary>
internal static class LoggedRequest
{
    private static readonly string[] KeptOptions =
        ["hint", "min", "max", "allowDiskUse", "batchSize", "let", "upsert", "arrayFilters", "new"];

    private static readonly string[] Tools = ["mongodump", "mongoexport", "mongorestore", "mongoimport"];

    /// <summary>A time limit, a kill, a lost client or a conflict ended these, and no fault of their own.</summary>
    private static readonly long[] Interruptions = [50, 112, 237, 262, 279, 11600, 11601, 11602];

    /// <summary>A log's record has its entry inside, and the profiler's document is one.</summary>
    public static BsonDocument EntryOf(BsonDocument record) => record.Document("attr") ?? record;

    /// <summary>Taking the dump leaves queries in the log, too.</summary>
    public static bool IsFromTool(BsonDocument record) => Tools.Contains(EntryOf(record).Text("appName"));

    /// <summary>One command for each statement. An insert comes without its documents.</summary>
    /// <param name="record">As the log has it.</param>
    /// <param name="collection">For a command that doesn't name its own.</param>
    public static List<MongoCommand> Read(BsonDocument record, string collection)
    {
        var entry = EntryOf(record);
        var logged = LoggedCommand.Of(entry) ?? throw new CannotReplayException("Its entry can't be read.");
        if (WhyNot(record, entry, logged) is { } reason)
        {
            throw new CannotReplayException(reason);
        }

        var body = logged.Role == SlowQuery.Part.BulkStatement ? AsStatement(logged) : logged.Body;
        var commands = logged.Name == "insert" ? [new(CommandKind.Insert, "")] : WireFormat.Read(body, logged.Name);
        if (commands.Count == 0 || commands.Exists(LacksChange))
        {
            throw new CannotReplayException($"The log doesn't show the whole {logged.Name}.");
        }

        var now = LogEntry.Of(null, record).Time ?? StudySpec.UsualNow;
        return commands.ConvertAll(command => ServerClock.Stop(Tidy(command, collection), new BsonDateTime(now)));
    }

    private static string? WhyNot(BsonDocument record, BsonDocument entry, LoggedCommand logged) => logged.Name switch
    {
        "getMore" => "The log has later batches of a cursor, but not their query.",
        "createIndexes" => "It builds an index.",
        "mapReduce" or "mapreduce" or "group" or "geoNear" => $"A study can't run the old command {logged.Name}.",
        _ when entry.Number("errCode") is { } code && !Interruptions.Contains(code) =>
            $"It failed on the server, with {entry.Text("errName") ?? $"code {code}"}.",
        "insert" => null,
        _ when logged.IsFragment => "It is only one shard's part of a query.",
        _ when logged.Name == "truncated"
            || logged.Body.Contains("$truncated")
            || (record.Document("truncated") ?? []).Names.Any(name => name is "command" or "originatingCommand") =>
            "The server cut its command short. Raise the server's maxLogSizeKB to log it whole.",
        _ when logged.Body.Text("limit") == LoggedCommand.Redacted => DrawnParameters.Redacted,
        _ when logged.Body.Text(logged.Name)?.StartsWith("system.", StringComparison.Ordinal) == true =>
            "It is the server's own form of a query on a time series.",
        _ when HasOddValue(logged.Body) => "It holds code, or a value that the log doesn't show exactly.",
        _ => null,
    };

    /// <summary>Code would also be taken for a parameter.</summary>
    private static bool HasOddValue(BsonValue value) => value is BsonJavaScript or BsonUndefined
        || (value as BsonDocument)?.FirstName() is "$code" or "$undefined"
        || value.Children().Any(HasOddValue);

    private static bool LacksChange(MongoCommand command) =>
        command.Kind is CommandKind.UpdateOne or CommandKind.UpdateMany or CommandKind.FindAndUpdate
        && command.Change is not (BsonDocument or BsonArray);

    /// <summary>MongoDB 8's <c>bulkWrite</c> has other names for the parts of a statement.</summary>
    private static BsonDocument AsStatement(LoggedCommand logged)
    {
        var statement = new BsonDocument(logged.Body.Where(part => part.Name != logged.Name));
        return logged.Name == "delete"
            ? statement.Set("limit", statement.Flag("multi") ? 0 : 1)
            : statement.Set("u", statement.GetValue("updateMods", BsonNull.Value));
    }

    private static MongoCommand Tidy(MongoCommand command, string collection) => command with
    {
        Kind = command is { Kind: CommandKind.Count, Filter: BsonDocument { ElementCount: 0 }, Skip: null, Limit: null }
            ? CommandKind.EstimatedCount
            : command.Kind,
        Collection = command.Collection is "" or LoggedCommand.Redacted ? collection : command.Collection,
        Filter = Said(command.Filter) ?? new BsonDocument(),
        Sort = Said(command.Sort) is { } sort ? WithoutTies(sort) : null,
        Pipeline = new(command.Pipeline.Stages
            .Select(stage => stage.Name == "$sort" ? new Stage("$sort", WithoutTies(stage.Argument)) : stage)),
        Projection = Said(command.Projection),
        Skip = Said(command.Skip),
        Limit = Said(command.Limit),
        Collation = Said(command.Collation) is BsonDocument collation ? DumpedSettings.Collation(collation) : null,
        Options = new(command.Options
            .Select(option => option.Name == "cursor" && option.Value is BsonDocument cursor
                ? new BsonElement("batchSize", cursor.GetValue("batchSize", 0))
                : option)
            .Where(option => KeptOptions.Contains(option.Name) && Said(option.Value) is not null)
            .Where(option => option.Name != "batchSize" || !(Said(command.Limit) is { } limit && limit <= option.Value))
            .DistinctBy(option => option.Name)),
    };

    /// <summary>Rows with the same text score come in another order each time, and no index serves that sort.</summary>
    private static BsonValue WithoutTies(BsonValue sort) =>
        sort is BsonDocument keys && keys.Values.Any(key => key.IsBsonDocument) && !keys.Contains("_id")
            ? new BsonDocument(keys.Elements).Add("_id", 1)
            : sort;

    /// <summary>Null for the ways in which drivers spell out a default.</summary>
    private static BsonValue? Said(BsonValue? value) =>
        value is BsonNull or BsonBoolean { Value: false } or BsonDocument { ElementCount: 0 } or BsonArray { Count: 0 }
        || (value is { IsNumeric: true } && value.ToDouble() == 0)
            ? null
            : value;
}
