using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>
/// Before: lookup, set, unwind.
/// After: lookup, unwind, set. The server then does the first two in one step.
/// Sound if the stages in between treat each row on its own, and don't touch the list.
/// </summary>
internal sealed class UnwindAfterJoin : PipelineRewrite
{
    public override string Id => "unwind-after-join";

    public override Offer Offer => Offer.Always;

    public override Outcome? At(Query query, int at, Premises data)
    {
        if (query.JoinAt(at) is not { Kind: JoinKind.List, Selects: false } join)
        {
            return null;
        }

        var place = Array.FindIndex(query.Stages, at + 1, stage => stage.UnwoundPath == join.As);
        bool DoesNotFilter(int each) => query[each].IsOneToOne || query.JoinEndingAt(each + 1) is { Selects: false };
        if (place < 0 || !Enumerable.Range(at + 1, place - at - 1).All(DoesNotFilter))
        {
            return null;
        }

        if (query.Stages[(at + 1)..place].FirstOrDefault(stage => !stage.IsIndependentOf(query[place])) is { } other)
        {
            return Declined($"the {other.Name} between the join and its $unwind may read or change {join.As}");
        }

        return Changed(
            query.Splice(place, 1).Splice(at + 1, 0, query[place]),
            $"Unwind {join.As} right after the join to {join.From}, so that the server builds no list.");
    }
}
