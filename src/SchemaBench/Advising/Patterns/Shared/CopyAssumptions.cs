using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Advising.Terms;

namespace SchemaBench.Advising;

/// <summary>What a copy or a summary may assume about a collection. Each check is one pass over it.</summary>
/// <param name="collection">Its name.</param>
/// <param name="stages">What its documents go through first.</param>
internal sealed class CopyAssumptions(string collection, IReadOnlyList<Stage> stages)
{
    /// <summary>Nothing for no paths.</summary>
    public IEnumerable<Assumption> NoArrays(IEnumerable<string> paths) =>
        Nowhere("an array", paths.Where(path => path != "_id"), value => Op("$isArray", value));

    public Assumption OnlyDates(string path) => Never(
        $"has a value other than a date or null in its field {path}",
        Op("$not", Op("$in", TypeOf("$" + path), new BsonArray { "date", "null", "missing" })));

    public Assumption Present(string path) =>
        Never($"lacks the field {path}", Op("$eq", TypeOf("$" + path), "missing"));

    public Assumption Absent(string path) =>
        Never($"has a field {path} already", Op("$ne", TypeOf("$" + path), "missing"));

    /// <summary>Doubles are rounded, so to take one off a sum doesn't undo adding it.</summary>
    public IEnumerable<Assumption> NoDoubles(IEnumerable<string> paths) =>
        Nowhere("a double", paths, value => Op("$eq", TypeOf(value), "double"));

    public Assumption IsKey(string path) => new(
        $"Every document of {collection} has a {path} of its own, which is neither null nor an array.",
        Check(
            new("$group", Doc(("_id", "$" + path), ("count", Doc(("$sum", 1))))),
            Match(Doc(("$expr", Op(
                "$or", Op("$gt", "$count", 1), Op("$eq", "$_id", BsonNull.Value), Op("$isArray", "$_id")))))));

    private static BsonDocument TypeOf(BsonValue value) => new("$type", value);

    private Assumption[] Nowhere(string what, IEnumerable<string> paths, Func<BsonValue, BsonValue> fault) =>
        paths.Distinct().ToList() is { Count: > 0 } all
            ? [Never($"has {what} in its field {NewNames.List(all, "or")}", all.Select(p => fault("$" + p)))]
            : [];

    private Assumption Never(string what, params IEnumerable<BsonValue> faults) => new(
        $"No document of {collection} {what}.",
        Check(Match(Doc(("$expr", faults.ToList() is [var only] ? only : Op("$or", faults))))));

    private MongoCommand Check(params Stage[] search) =>
        Aggregate(collection, [.. stages, .. search, new("$limit", 1)]);
}
