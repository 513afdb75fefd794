using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Advising.Rewrites.Syntax;

namespace SchemaBench.Advising.Rewrites;

/// <summary>Makes each branch of a <c>$facet</c> a query of its own, as nothing inside one can use an index.</summary>
internal sealed class FacetApart : IRewrite
{
    public Step? At(Query query, int at, Premises data)
    {
        // A limit among rows that tie might keep other rows in each copy of these stages.
        var shared = query.Stages[..at];
        if (query[at].Name != "$facet" || query.IsInsideJoin || !shared.All(stage =>
                stage.KeepsRows() || stage.Name is "$match" or "$sort" or "$unwind"))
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

        // The $facet stays, as it gives one row even where nothing matches. It may not be empty.
        var leading = Leading(main.Stages);
        var inside = main.Stages[Math.Min(leading, main.Stages.Length - 1)..];
        var others = branches.Where(branch => branch != main).Select(branch => new Stage("$lookup", new BsonDocument
        {
            ["from"] = query.Collection,
            ["pipeline"] = new Pipeline([.. shared, .. branch.Stages]).Body,
            ["as"] = branch.Name,
        }));
        return new(
            query.Splice(
                at, 1,
                    [.. main.Stages[..leading], new("$facet", Doc(main.Name, new Pipeline(inside).Body)), .. others]),
            $"Read {Listed(branches.Select(branch => branch.Name))} from {query.Collection} outside the $facet, "
            + "in which no filter or sort can use an index.");
    }

    /// <summary>How many stages move out: those up to the limit, or else the first filters and sorts.</summary>
    private static int Leading(Stage[] branch)
    {
        var streaming = branch
            .TakeWhile(stage =>
                stage.KeepsRows() || stage.Name is "$match" or "$sort" or "$skip" or "$limit" or "$unwind")
            .ToList();
        var limit = streaming.FindIndex(stage => stage.Name == "$limit");

        // What is left of a branch that has moved out starts at its limit.
        return limit > 0 ? limit + 1 : branch.SkipLast(1).TakeWhile(stage => stage.Name is "$match" or "$sort").Count();
    }
}
