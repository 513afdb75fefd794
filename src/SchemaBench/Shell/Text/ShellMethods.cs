using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench;

/// <summary>What each of mongosh's collection and cursor methods puts into its command.</summary>
internal static class ShellMethods
{
    public static readonly string[] WriteMethods =
    [
        "insertOne", "insertMany", "updateOne", "updateMany", "replaceOne", "deleteOne", "deleteMany",
        "findOneAndUpdate", "findOneAndReplace", "findOneAndDelete", "findAndModify", "bulkWrite", "insert", "update",
        "remove",
    ];

    public static readonly string[] CollectionMethods =
    [
        "find", "findOne", "aggregate", "countDocuments", "estimatedDocumentCount", "count", "distinct",
        .. WriteMethods,
    ];

    private static readonly string[] FindOptions =
    [
        "sort", "skip", "limit", "projection", "hint", "collation", "batchSize", "min", "max", "maxTimeMS",
        "allowDiskUse", "comment", .. Concerns.OfReads,
    ];

    private static readonly string[] AggregateOptions =
    [
        "hint", "collation", "batchSize", "maxTimeMS", "allowDiskUse", "comment", "let", .. Concerns.All,
    ];

    private static readonly string[] UpdateOptions = ["upsert", "arrayFilters", "hint", "collation", "writeConcern"];

    private static readonly string[] DeleteOptions = ["hint", "collation", "writeConcern"];

    /// <summary>Which argument of a collection's method has its options, from 0.</summary>
    public static int OptionsAt(string method) => method switch
    {
        "estimatedDocumentCount" or "findAndModify" => 0,
        "find" or "findOne" or "distinct" or "update" or "updateOne" or "updateMany" or "replaceOne"
            or "findOneAndUpdate" or "findOneAndReplace" => 2,
        _ => 1,
    };

    public static MongoCommand Start(string collection, ShellCall call)
    {
        MongoCommand Filtered(CommandKind kind) => new(kind, collection) { Filter = call.Document(0) };

        MongoCommand Find() =>
            With(Filtered(CommandKind.Find) with { Projection = call.Document(1) }, call.Options(2, FindOptions));

        MongoCommand Update(CommandKind kind, params string[] known) =>
            With(Filtered(kind) with { Change = call.Change(1) }, call.Options(2, [.. UpdateOptions, .. known]));

        MongoCommand Delete(CommandKind kind) =>
            With(new(kind, collection) { Filter = call.Needed(0, "a filter") }, call.Options(1, DeleteOptions));

        MongoCommand Insert(BsonValue documents, params string[] known) =>
            With(new(CommandKind.Insert, collection) { Documents = documents }, call.Options(1, known));

        BsonDocument ReadOptions(int index, params string[] known) =>
            call.Options(index, [.. known, .. Concerns.OfReads]);

        var aggregate = new MongoCommand(CommandKind.Aggregate, collection);
        return (call.Method, call.Arguments) switch
        {
            ("find", _) => Find(),
            ("findOne", _) => Find() with { Limit = 1 },
            ("aggregate", [BsonArray stages, ..]) =>
                With(aggregate with { Pipeline = new(stages) }, call.Options(1, AggregateOptions)),
            ("aggregate", var stages) => aggregate with { Pipeline = new(new BsonArray(stages)) },
            ("countDocuments", _) =>
                With(Filtered(CommandKind.Count), ReadOptions(1, "skip", "limit", "hint", "collation")),
            ("estimatedDocumentCount", [BsonDocument options]) =>
                With(new(CommandKind.EstimatedCount, collection), call.WithSoundConcerns(options)),
            ("estimatedDocumentCount", _) => new(CommandKind.EstimatedCount, collection),
            ("distinct", [BsonString key, ..]) => With(
                new(CommandKind.Distinct, collection) { Key = key.Value, Filter = call.Document(1) },
                ReadOptions(2, "collation", "hint")),
            ("distinct", _) => throw call.Mistake("distinct() needs a field's name as argument 1."),
            ("insertOne", _) => Insert(new BsonArray { call.Needed(0, "a document") }, "writeConcern"),
            ("insertMany", _) => Insert(call.Needed(0, "an array"), "ordered", "writeConcern"),
            ("updateOne" or "replaceOne", _) => Update(CommandKind.UpdateOne),
            ("updateMany", _) => Update(CommandKind.UpdateMany),
            ("deleteOne", _) => Delete(CommandKind.DeleteOne),
            ("deleteMany", _) => Delete(CommandKind.DeleteMany),
            ("findOneAndUpdate" or "findOneAndReplace", _) =>
                Update(CommandKind.FindAndUpdate, "sort", "projection", "returnDocument", "returnNewDocument"),
            ("findOneAndDelete", _) =>
                With(Filtered(CommandKind.FindAndDelete), call.Options(1, ["sort", "projection", .. DeleteOptions])),
            _ => Start(collection, OlderMethods.Modern(call)),
        };
    }

    public static string Unknown(string method) => method is "createIndex" or "createIndexes" or "ensureIndex"
        ? "An operation can't create an index. Move this line to the collection's 'indexes'."
        : Names.Unknown("method", method, CollectionMethods);

    /// <summary>Whether <see cref="Continue"/> knows the method.</summary>
    public static bool Continues(MongoCommand command, string method) =>
        CursorOptions(command).Contains(OptionOf(method))
        || (method, command.Kind) is ("project", CommandKind.Find)
        || (command.Kind == CommandKind.Aggregate && StageOf(method) is not null);

    /// <summary>Unlike the old shell's, mongosh's count follows a cursor's skip and limit.</summary>
    public static MongoCommand CountOf(MongoCommand find) => new(CommandKind.Count, find.Collection)
    {
        Filter = find.Filter,
        Skip = find.Skip,
        Limit = find.Limit is { IsNumeric: true } limit && limit.ToDouble() == 0 ? null : find.Limit,
        Collation = find.Collation,
        Options = new(find.Options.Where(option => option.Name == "hint" || Concerns.OfReads.Contains(option.Name))),
    };

    public static MongoCommand Continue(MongoCommand command, ShellCall call)
    {
        var (method, isFind) = (OptionOf(call.Method), command.Kind == CommandKind.Find);
        var options = CursorOptions(command);
        MongoCommand WithOne(BsonValue value) => With(command, call.WithSoundConcerns(new(method, value)));

        return (method, call.Arguments) switch
        {
            ("toArray" or "pretty", []) when options.Length > 0 => command,
            ("count", []) when isFind => CountOf(command),
            ("project", [var fields]) when isFind => command with { Projection = fields },
            (_, [var argument]) when !isFind && Continues(command, method) && !options.Contains(method) =>
                command with { Pipeline = new([.. command.Pipeline.Stages, new(StageOf(method)!, argument)]) },
            ("allowDiskUse", []) when options.Length > 0 => command.WithOption(method, true),
            ("readPreference", [var mode, var tags]) when options.Length > 0 =>
                WithOne(new BsonDocument { ["mode"] = mode, ["tags"] = tags }),
            (_, [var value]) when options.Contains(method) => WithOne(value),
            _ when options.Contains(method) => throw call.Mistake($"{call.Method}() takes one argument."),
            _ => throw call.Mistake(
                Names.Unknown("cursor method", method, options.Length > 0 ? [.. options, "toArray"] : [])),
        };
    }

    /// <summary>The option that a cursor's method sets, which mostly has the method's name.</summary>
    private static string OptionOf(string method) => method switch
    {
        "readPref" or "withReadPreference" => "readPreference",
        "withReadConcern" => "readConcern",
        _ => method,
    };

    /// <summary>The stage that a method of an aggregation's cursor adds.</summary>
    private static string? StageOf(string method) => method switch
    {
        "sort" or "skip" or "limit" or "project" or "match" or "group" => $"${method}",
        "projection" => "$project",
        _ => null,
    };

    private static string[] CursorOptions(MongoCommand command) => command.Kind switch
    {
        CommandKind.Find => FindOptions,
        CommandKind.Aggregate => AggregateOptions,
        _ => [],
    };

    private static MongoCommand With(MongoCommand command, BsonDocument options) =>
        options.Aggregate(command, (sofar, option) => option.Name switch
        {
            "sort" => sofar with { Sort = option.Value },
            "projection" => sofar with { Projection = option.Value },
            "skip" => sofar with { Skip = option.Value },
            "limit" => sofar with { Limit = option.Value },
            "collation" => sofar with { Collation = option.Value },
            "returnDocument" or "returnNewDocument" =>
                sofar.WithOption("new", option.Value == "after" || option.Value == true),
            _ => sofar.WithOption(option.Name, option.Value),
        });
}
