using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Queries.Expressions;

namespace SchemaBench.Advising;

/// <summary>
/// Before: facet of a page (sort, limit) and a count.
/// After: sort, limit, facet of the page, lookup of the count. Nothing inside a facet can use an index.
/// Sound if the stages before the facet give the same rows each time that they run.
/// </summary>
internal sealed class SplitFacet : PipelineRewrite
{
    public override string Id => "split-facet";

    public override Offer Offer => Offer.TogetherAndAlone;

    public override Outcome? At(Query query, int at, Premises data)
    {
        if (query[at].Name != "$facet" || query.IsInsideJoin)
        {
            return null;
        }

        var branches = query[at].Fields.Names
            .Zip(query[at].Pipelines, (name, branch) => (Name: name, Stages: branch.Stages.ToArray()))
            .ToList();
        var main = branches.Where(branch => Leading(branch.Stages) > 0)
            .OrderByDescending(branch => branch.Stages.Any(stage => stage.Name == "$limit"))
            .FirstOrDefault();
        if (main.Name is null)
        {
            return null;
        }

        // A limit among rows that tie might keep other rows in each copy of these stages.
        var shared = query.Stages[..at];
        if (shared.FirstOrDefault(stage => !IsStreaming(stage) || stage.Name is "$skip" or "$limit") is { } other)
        {
            return Declined($"the {other.Name} before the $facet would have to run again for each branch");
        }

        // The $facet stays, as it gives one row even where nothing matches. It may not be empty.
        var leading = Leading(main.Stages);
        var inside = new Pipeline(main.Stages[Math.Min(leading, main.Stages.Length - 1)..]);
        var others = branches.Where(branch => branch != main).Select(branch => new Stage("$lookup", new BsonDocument
        {
            ["from"] = query.Collection,
            ["pipeline"] = new Pipeline([.. shared, .. branch.Stages]).Body,
            ["as"] = branch.Name,
        }));
        return Changed(
            query.Splice(at, 1, [.. main.Stages[..leading], new("$facet", Doc(main.Name, inside.Body)), .. others]),
            $"Read {Listed(branches.Select(branch => branch.Name))} from {query.Collection} outside the $facet, "
            + "in which no filter or sort can use an index.");
    }

    private static bool IsStreaming(Stage stage) =>
        stage.IsOneToOne || stage.Name is "$match" or "$sort" or "$skip" or "$limit" or "$unwind";

    /// <summary>How many stages move out: those up to the limit, or else the first filters and sorts.</summary>
    private static int Leading(Stage[] branch)
    {
        var limit = branch.TakeWhile(IsStreaming).ToList().FindIndex(stage => stage.Name == "$limit");

        // What is left of a branch that has moved out starts at its limit.
        return limit > 0 ? limit + 1 : branch.SkipLast(1).TakeWhile(stage => stage.Name is "$match" or "$sort").Count();
    }
}
