using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Advising.Terms;

namespace SchemaBench.Advising;

/// <summary>A field that holds part of what a join would find; missing or empty where it finds none.</summary>
/// <param name="Name">The field's.</param>
/// <param name="Holder">The collection that has it.</param>
/// <param name="Join">The join.</param>
/// <param name="Projection">What it keeps of a match.</param>
internal sealed record ReferenceCopy(string Name, string Holder, ReferenceJoin Join, BsonDocument Projection)
{
    /// <summary>The paths that it copies.</summary>
    public List<string> Paths => [.. new Stage("$project", Projection).Reads!];

    private BsonValue Value => Join.IsSingle ? Doc(("$first", "$" + Name)) : 1;

    /// <summary>The stages that add it, from a data set that these stages turn into the other collection.</summary>
    public List<Stage> Seeding(string set, IEnumerable<Stage> stages) =>
        Join.IsSingle ? [Lookup(set, stages), new("$set", Doc((Name, Value)))] : [Lookup(set, stages)];

    /// <summary>The write that sets it anew in the documents that a filter finds.</summary>
    public MongoCommand Refresh(BsonValue filter) => Aggregate(
        Holder,
        Match(filter),
        Lookup(Join.Target, []),
        new("$project", Doc((Name, Value))),
        new("$merge", Doc(
            ("into", Holder),
            ("whenMatched", new BsonArray { Doc(("$set", Doc((Name, $"$$new.{Name}")))) }),
            ("whenNotMatched", "discard"))));

    private Stage Lookup(string from, IEnumerable<Stage> stages) => new("$lookup", Doc(
        ("from", from),
        ("localField", Join.Local),
        ("foreignField", Join.Foreign),
        ("pipeline", new Pipeline([.. stages, new("$project", Projection)]).Body),
        ("as", Name)));
}
