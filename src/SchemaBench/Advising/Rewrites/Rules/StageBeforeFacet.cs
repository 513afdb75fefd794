using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>
/// Before: facet whose branches start with the same predicate or sort.
/// After: that filter or sort, facet. Nothing inside a facet can use an index.
/// Sound if every branch starts with it. A branch that only counts or totals may go without the sort.
/// </summary>
internal sealed class StageBeforeFacet : PipelineRewrite
{
    public override string Id => "stage-before-facet";

    public override Offer Offer => Offer.Alone;

    public override Outcome? At(Query query, int at, Premises data)
    {
        if (query[at].Name != "$facet")
        {
            return null;
        }

        // A branch may not be left without a stage.
        var facet = query[at];
        var starts = facet.Pipelines.Select(branch => branch.Body.Count > 1 ? branch.Stages.First() : null).ToList();
        var shared = starts.FirstOrDefault()?.Conjuncts
            .FindAll(conjunct => starts.TrueForAll(start => start?.Conjuncts.Contains(conjunct) == true));
        if (shared is [_, ..])
        {
            var unfiltered = facet.WithPipelines(branch =>
                new([.. Filters.Match(branch.Stages.First().Conjuncts.Except(shared)), .. branch.Stages.Skip(1)]));
            var fields = Listed(shared.SelectMany(conjunct => conjunct.Paths));
            return Changed(
                query.Splice(at, 1, [.. Filters.Match(shared), unfiltered]),
                $"Filter on {fields} before the $facet, where an index can serve it.");
        }

        if (starts.Find(start => start?.Name == "$sort") is not { } sort)
        {
            return null;
        }

        bool StartsWithSort(Pipeline branch) => branch.Body.Count > 1 && branch.Stages.First() == sort;
        var keys = Listed(sort.Fields.Names);
        if (!facet.Pipelines.All(branch => StartsWithSort(branch) || RowOrder.IsLost(branch.Stages)))
        {
            return Declined($"a branch of the $facet gives rows that it doesn't sort by {keys} first");
        }

        var unsorted = facet.WithPipelines(branch => StartsWithSort(branch) ? new(branch.Stages.Skip(1)) : branch);
        return Changed(
            query.Splice(at, 1, sort, unsorted), $"Sort by {keys} before the $facet, where an index can serve it.");
    }
}
