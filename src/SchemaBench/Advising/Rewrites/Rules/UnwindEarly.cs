using SchemaBench.Queries;
namespace SchemaBench.Advising.Rewrites;

/// <summary>Moves an <c>$unwind</c> up to its <c>$lookup</c>, where the server does both in one step.</summary>
internal sealed class UnwindEarly : IRewrite
{
    public Step? At(Query query, int at, Premises data)
    {
        if (Join.Find(query, at) is not { Kind: JoinKind.List, Selects: false } join)
        {
            return null;
        }

        var place = Array.FindIndex(query.Stages, at + 1, stage => stage.Unwound() == join.As);
        bool CanPass(int between) => query[between].CanFollow(query[place])
            && (query[between].KeepsRows() || Join.EndingAt(query, between + 1) is { Selects: false });

        return place > at && Enumerable.Range(at + 1, place - at - 1).All(CanPass)
            ? new(
                query.Splice(place, 1).Splice(at + 1, 0, query[place]),
                $"Unwind {join.As} right after the join to {join.From}, so that the server builds no list.")
            : null;
    }
}
