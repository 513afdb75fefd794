using MongoDB.Bson;

namespace SchemaBench.Inputs;

/// <summary>A dumped collection's indexes and options, as a design needs them to hold the same documents.</summary>
internal static class DumpedSettings
{
    private const string Lifetime = "expireAfterSeconds";

    /// <summary>The others belong to one deployment, or would delete documents.</summary>
    private static readonly string[] KeptOptions =
    [
        "capped", "size", "max", "collation", "validator", "clusteredIndex", "timeseries", "storageEngine",
        "indexOptionDefaults",
    ];

    private static readonly string[] ServersOwn =
        ["key", "v", "ns", "background", "dropDups", "safe", "textIndexVersion", "2dsphereIndexVersion"];

    private static readonly BsonDocument TextDefaults =
        new() { ["default_language"] = "english", ["language_override"] = "language" };

    private static readonly BsonDocument CollationDefaults = new()
    {
        ["caseLevel"] = false,
        ["strength"] = 3,
        ["numericOrdering"] = false,
        ["maxVariable"] = "punct",
    };

    public static List<BsonDocument> Indexes(DumpedCollection collection)
    {
        var usual = collection.Options.Document("collation");
        return
        [
            .. collection.Indexes
                .Where(index => index.Document("key") is { ElementCount: > 0 })
                .Select(index => Index(index, usual))
                .Where(index => index["key"] != new BsonDocument("_id", 1)),
        ];
    }

    public static BsonDocument Options(DumpedCollection collection)
    {
        var options = new BsonDocument(collection.Options.Where(option => KeptOptions.Contains(option.Name)));
        if (options.Document("collation") is { } collation)
        {
            options["collation"] = Collation(collation);
        }

        // Documents that were stored before the rule may break it. The server still does the work of checking.
        return options.Add("validationAction", "warn", options.Contains("validator"));
    }

    /// <summary>Without the version of the server's library, which another server would refuse.</summary>
    public static BsonDocument Collation(BsonDocument collation) =>
        new(collation.Except(CollationDefaults).Where(option => option.Name != "version"));

    public static bool Expires(DumpedCollection collection) =>
        collection.Indexes.Append(collection.Options).Any(each => each.Contains(Lifetime));

    /// <summary>The paths at which no two documents may have the same value, alone or together.</summary>
    public static IEnumerable<string> UniquePaths(DumpedCollection collection) => collection.Indexes
        .Where(index => index.GetValue("unique", false).ToBoolean())
        .SelectMany(index => (index.Document("key") ?? []).Names)
        .Append("_id");

    private static BsonDocument Index(BsonDocument dumped, BsonDocument? usualCollation)
    {
        var weights = dumped.Document("weights") ?? [];
        var key = new BsonDocument(
            dumped["key"].AsBsonDocument.SelectMany(field => Key(field, weights)).DistinctBy(field => field.Name));
        var index = IndexReader.Plain(key)
            .Merge(new(dumped.Except(TextDefaults).Where(option => !ServersOwn.Contains(option.Name))), true);
        if (weights.Values.All(weight => weight == 1))
        {
            index.Remove("weights");
        }

        // An index that names no collation would get its collection's.
        index.Remove("collation");
        if (dumped.Document("collation") != usualCollation)
        {
            index["collation"] = Collation(dumped.Document("collation") ?? new("locale", "simple"));
        }

        // The dump's dates are old by now, and would expire in the middle of a run.
        return index.Contains(Lifetime) ? index.Set(Lifetime, int.MaxValue) : index;
    }

    /// <summary>The server lists a text index's fields among its weights, and the old shell wrote 1 as 1.0.</summary>
    private static IEnumerable<BsonElement> Key(BsonElement field, BsonDocument weights) => field switch
    {
        { Name: "_fts" } when weights.ElementCount > 0 => weights.Names.Select(name => new BsonElement(name, "text")),
        { Name: "_ftsx" } when weights.ElementCount > 0 => [],
        { Value: BsonString { Value.Length: > 0 } } => [field],
        _ => [new(field.Name, field.Value.IsNumeric && field.Value.ToDouble() < 0 ? -1 : 1)],
    };
}
