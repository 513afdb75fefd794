using SchemaBench.Queries;
using static SchemaBench.Advising.Rewrites.Syntax;

namespace SchemaBench.Advising.Rewrites;

/// <summary>Moves a filter or a sort that suits every branch of a <c>$facet</c> to before it.</summary>
internal sealed class StagesBeforeFacet : IRewrite
{
    public Step? At(Query query, int at, Premises data)
    {
        var branches = query[at].Name == "$facet" ? query[at].Pipelines.ToList() : [];
        bool StartsWith(Pipeline branch, Stage stage) => branch.Body.Count > 1 && branch.Body[0] == stage.Body;
        var shared = branches.SelectMany(branch => branch.Stages.Take(1)).FirstOrDefault(stage =>
            stage.Name is "$match" or "$sort" && branches.Exists(branch => StartsWith(branch, stage))
            && branches.TrueForAll(branch =>
                StartsWith(branch, stage) || (stage.Name == "$sort" && RowOrder.IsLost(branch.Stages))));
        if (shared is null)
        {
            return null;
        }

        var facet = query[at].WithPipelines(branch => StartsWith(branch, shared) ? new(branch.Stages.Skip(1)) : branch);
        return new(
            query.Splice(at, 1, shared, facet),
            $"{(shared.Name == "$sort" ? "Sort by" : "Filter on")} {Listed(shared.Fields.Paths())} before the $facet, "
            + "where an index can serve it.");
    }
}
