using SchemaBench.Queries;
using static SchemaBench.Advising.Rewrites.Syntax;

namespace SchemaBench.Advising.Rewrites;

/// <summary>
/// Takes the filter out of a join that only asks whether a row exists. The server runs a join with no pipeline much
/// faster, which pays where each key has few rows.
/// </summary>
internal sealed class TestAfterJoin : IRewrite
{
    public Step? At(Query query, int at, Premises data)
    {
        if (Join.Find(query, at) is not { Kind: JoinKind.List, Foreign: { } foreign } join)
        {
            return null;
        }

        var filters = join.Inside.Stages.TakeWhile(stage => stage.Name == "$match").ToList();
        var filter = Filters.AllOf(filters.SelectMany(stage => stage.Tests()));
        var some = Doc("$elemMatch", filter);
        return filter.ElementCount > 0 && !filter.Mentions("$expr", "$text")
            && join.Inside.Stages[filters.Count..].All(stage => stage.KeepsRows() || stage.Name == "$limit")
            && ListUses.Replace(query.Stages[(at + 1)..], join.As, _ => null, test =>
                ListUses.TestsForAny(test, join.As) is { } any ? Doc(join.As, any ? some : Doc("$not", some)) : null)
                is { } rest
            && data.Repeats(new(join.From, foreign), Assumptions.MostMatches)
            ? new(
                query.From(at, [join.With(), .. rest]),
                $"Join {join.From} by {foreign} alone and test {Listed(filter.Paths())} afterwards, "
                + "as a join without a pipeline costs much less for each row.")
            : null;
    }
}
