using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>
/// Before: lookup, unwind, match on a field that the rows had already.
/// After: match, lookup, unwind.
/// Sound if no stage that the predicate passes changes what it reads, or picks rows by their position.
/// </summary>
internal sealed class FilterThenJoin : PipelineRewrite
{
    public override string Id => "filter-then-join";

    public override Offer Offer => Offer.Always;

    public override Outcome? At(Query query, int at, Premises data) =>
        data.FirstChange(query[at].Conjuncts.Where(each => each.Paths.Any()), each => MoveUp(query, at, each));

    private static Outcome? MoveUp(Query query, int at, Predicate conjunct)
    {
        var place = at;
        while (CanPass(query[place - 1], conjunct))
        {
            place--;
        }

        var blocking = place - 1;

        // It goes behind an earlier filter. Between a $lookup and its $unwind, it would keep them from being one step.
        if (place < at && (query[place].Name == "$match" || query.JoinAt(blocking) is { Length: 2 }))
        {
            place++;
        }

        var fields = Listed(conjunct.Paths);
        if (query.Stages[place..at].FirstOrDefault(stage => stage.Name is "$lookup" or "$unwind") is { } passed)
        {
            var what = passed.OtherCollection is { } other ? $"the join to {other}" : "the $unwind";
            return Changed(
                query.Without(at, conjunct).Splice(place, 0, Filters.Match(conjunct)),
                $"Filter on {fields} before {what}, which then has fewer rows to work on.");
        }

        var butForPaging = Enumerable.Reverse(query.Stages[..(blocking + 1)])
            .TakeWhile(stage => stage.Name is "$limit" or "$skip" || CanPass(stage, conjunct));
        return butForPaging.Any(stage => stage.Name == "$lookup")
            ? Declined($"the filter on {fields} comes after a {query[blocking].Name}, which would then get other rows")
            : null;
    }

    private static bool CanPass(Stage stage, Predicate conjunct) =>
        (stage.IsOneToOne || stage.Name is "$match" or "$sort" or "$unwind")
        && conjunct.Paths.All(path => path != Expressions.WholeDocument && stage.Preserves(path));
}
