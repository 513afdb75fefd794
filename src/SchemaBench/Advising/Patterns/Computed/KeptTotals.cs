using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Advising.Terms;

namespace SchemaBench.Advising;

/// <summary>Fields of a collection that hold totals of the documents which refer to each of its own.</summary>
/// <param name="Holder">The collection.</param>
/// <param name="Join">The <c>$lookup</c> from its <c>_id</c>, with no stages but constant filters.</param>
/// <param name="Fields">Each field's expression over the join's rows.</param>
internal sealed record KeptTotals(string Holder, Stage Join, BsonDocument Fields)
{
    public string Target => Join.Fields["from"].AsString;

    public string Foreign => Join.Fields["foreignField"].AsString;

    public string Sentence =>
        $"A write that adds a document to {Holder}, or that adds to {Target}, deletes from it or changes what is "
        + $"totalled, must update {NewNames.List(Fields.Names)}, in one transaction if writes may fail or overlap.";

    /// <summary>The stages that add them, with the rows taken from this collection or data set.</summary>
    public Stage[] Stages(string from) =>
        [new("$lookup", Join.Fields.With("from", from)), new("$set", Fields), new("$unset", Join.Fields["as"])];

    /// <summary>The write that sets them anew in the documents that a filter finds.</summary>
    public MongoCommand Refresh(BsonValue filter) => Aggregate(
        Holder,
        Match(filter),
        Join,
        new("$project", Fields),
        new("$merge", Doc(("into", Holder), ("whenMatched", "merge"), ("whenNotMatched", "discard"))));

    /// <summary>False for a write whose documents can't be found again.</summary>
    public bool Extend(SourceWrite write)
    {
        var filters = Join.Pipelines.SelectMany(pipeline => pipeline.Stages).ToList();
        var paths = Expressions.Paths(Fields).Select(path => path.Below(path.Head())).Where(path => path != "")
            .Concat(filters.SelectMany(filter => filter.Reads!));
        var isOnTarget = write.Effect.Collection == Target && write.Effect.Affects([Foreign, .. paths]);
        var isOnHolder = write.Effect.Collection == Holder && !write.Deletes && write.Effect.Affects(Fields.Names);
        if (!isOnTarget && !isOnHolder)
        {
            return true;
        }

        var keys = isOnTarget ? write.Values(Foreign) : null;
        if ((isOnHolder ? write.Touched() : keys is null ? null : Doc(("_id", keys))) is not { } touched)
        {
            return false;
        }

        var addsOne = isOnTarget && write is { Inserts: true, IsExact: true, Command.Documents: BsonArray { Count: 1 } }
            && filters.Count == 0 && Fields is { ElementCount: 1 } && Fields[0].AsCall().Name == "$size";
        write.Then(addsOne
            ? new(CommandKind.UpdateOne, Holder) { Filter = touched, Change = Doc(("$inc", Fields.MapValues(_ => 1))) }
            : Refresh(touched));
        return true;
    }
}
