using SchemaBench.Queries;
using MongoDB.Bson;
using static SchemaBench.Advising.Rewrites.Syntax;

namespace SchemaBench.Advising.Rewrites;

/// <summary>
/// The order in which to join a tree's tables, from any of them: towards the strongest filters first.
/// </summary>
internal sealed class JoinOrder
{
    public JoinOrder(JoinTree tree, JoinTable start)
    {
        Tests =
            [.. tree.Tests.Union(tree.Tests.SelectMany(test => tree.Tables.SelectMany(each => Implied(test, each))))];
        IEnumerable<Link> Onward(JoinTable from, JoinTable? back) =>
            tree.Links.SelectMany(link => new[] { link, link.Reversed })
            .Where(link => link.From == from && link.To != back);
        int Best(Link link) => Onward(link.To, link.From).Select(Best).Append(Strength(link.To)).Max();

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
    public List<BsonDocument> Tests { get; }

    /// <summary>A guess at how much the filters on the table alone leave out; 0 for none.</summary>
    public int Strength(JoinTable table) => Tests.Where(test => IsOn(test, table)).Sum(test => test.Operators() switch
    {
        var operators when operators.GetValue("$eq", null) is { } value =>
            value.IsParameter() ? 6 : value.IsBoolean ? 2 : 4,
        { ElementCount: > 1 } => 3,
        var operators => operators.Contains("$in") || test.Contains("$or") ? 3 : 1,
    });

    private static bool IsOn(BsonDocument test, JoinTable table) => JoinTree.TablesOf(test).SequenceEqual([table.Id]);

    /// <summary>If each branch of an <c>$or</c> asks something of the table, one of those must hold.</summary>
    private static BsonDocument[] Implied(BsonDocument test, JoinTable table)
    {
        var branches = test.Documents("$or")
            .Select(branch => Filters.AllOf(Filters.Tests(branch).Where(part => IsOn(part, table))))
            .Distinct()
            .ToArray();
        return branches.Length == 0 || IsOn(test, table) || branches.Any(branch => branch.ElementCount == 0)
            ? []
            : [.. Filters.Tests(branches is [var only] ? only : Call("$or", branches))];
    }
}
