using SchemaBench.Queries;
using static SchemaBench.Advising.Rewrites.Syntax;

namespace SchemaBench.Advising.Rewrites;

/// <summary>Moves a <c>$filter</c> of a join's list into the join.</summary>
internal sealed class FilterInsideJoin : IRewrite
{
    public Step? At(Query query, int at, Premises data)
    {
        if (Join.Find(query, at) is not { Kind: JoinKind.List } join
            || ListUses.OnlyThrough("$filter", query.Stages[(at + 1)..], join.As) is not var (filter, rest)
            || filter.Contains("limit") || filter.GetValue("cond", null) is not { } test

            // A variable that the test declares might hide the item's.
            || test.Mentions("input", "vars"))
        {
            return null;
        }

        var item = "$$" + (filter.Text("as") ?? "this");
        var inside = new Renaming(_ => null) { Variables = new Dictionary<string, string> { [item] = "" } };
        return Expressions.References(test).All(reference => reference.IsBelow(item))
            ? new(
                query.From(at, [join.Adding(Filters.Match(Doc("$expr", inside.Expression(test)!))), .. rest]),
                $"Filter the {join.From} inside the join, instead of fetching them all and filtering {join.As}.")
            : null;
    }
}
