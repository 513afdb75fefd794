using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Queries.Expressions;

namespace SchemaBench.Advising;

/// <summary>The order in which to join a tree's tables from one of them: towards the strongest filters first.</summary>
internal sealed class JoinOrder
{
    public JoinOrder(JoinTree tree, JoinTable start)
    {
        var implied = tree.Conjuncts.SelectMany(conjunct => tree.Tables.SelectMany(table => Implied(conjunct, table)));
        Conjuncts = [.. tree.Conjuncts.Union(implied)];

        IEnumerable<Link> Onward(JoinTable from, JoinTable? back) => tree.Links
            .SelectMany(link => new[] { link, link.Reversed })
            .Where(link => link.From == from && link.To != back);
        int Best(Link link) => Onward(link.To, link.From).Select(Best).Append(Selectivity(link.To)).Max();

        var open = Onward(start, null).ToList();
        while (open.MaxBy(link => (Best(link), link.Foreign == "_id")) is { } next)
        {
            open.Remove(next);
            open.AddRange(Onward(next.To, next.From));
            Links.Add(next);
        }
    }

    /// <summary>Each leads from a table that is there already to a new one.</summary>
    public List<Link> Links { get; } = [];

    /// <summary>The tree's, and those for single tables that follow from them.</summary>
    public List<Predicate> Conjuncts { get; }

    /// <summary>A guess, in points, at how much the filters on the table alone leave out; 0 for none.</summary>
    public int Selectivity(JoinTable table) => Conjuncts.Where(conjunct => IsOn(conjunct, table))
        .GroupBy(conjunct => conjunct.Field ?? $"{conjunct}")
        .Sum(onField => Math.Max(onField.Max(Points), onField.Count() > 1 ? 3 : 0));

    private static int Points(Predicate conjunct) => (conjunct.AsComparison() ?? conjunct) switch
    {
        { IsEquality: true, Value: BsonJavaScript } => 6,
        { IsEquality: true, Value: BsonBoolean } => 2,
        { Operator: "$eq" or "$regex" or "$or" } => 4,
        { Operator: "$in" } => 3,
        _ => 1,
    };

    private static bool IsOn(Predicate conjunct, JoinTable table) =>
        JoinTree.TablesOf(conjunct).SequenceEqual([table.Id]);

    /// <summary>If each branch of an <c>$or</c> asks something of the table, one of those must hold.</summary>
    private static List<Predicate> Implied(Predicate conjunct, JoinTable table)
    {
        if (conjunct.Operator != "$or" || IsOn(conjunct, table))
        {
            return [];
        }

        var branches = conjunct.Branches.Select(branch => Filters.AllOf(branch.Where(part => IsOn(part, table))))
            .Distinct()
            .ToList();
        return branches.Exists(branch => branch.ElementCount == 0) ? [] : Filters.Conjuncts(Call("$or", branches));
    }
}
