using SchemaBench.Queries;
using Acornima.Ast;

namespace SchemaBench.Advising.Rewrites;

/// <summary>Replaces a script's query for each row with one query for all of them.</summary>
internal static class QueryForEachRow
{
    public static Rewritten? Rewrite(ShellScript script, DesignSpec design, Premises data)
    {
        if (script.Writes || script.UsesSessions
            || design.Collections.Any(collection => collection.Options.Contains("collation")))
        {
            return null;
        }

        var (text, reasons) = (script.Text, new List<string>());
        while (Next(new SyntaxTree(text), data) is var (changed, reason))
        {
            text = changed;
            reasons.Add(reason);
        }

        var parameters = new SyntaxTree(text).Nodes.Select(SyntaxTree.MemberName).OfType<string>();
        var scope = new CommandScope([.. design.Collections.Select(each => each.Name)], [.. parameters], _ => { });
        return reasons.Count == 0
            ? null
            : new(new ScriptReader(script.Place, (_, _) => { })
                .ReadOperation(text, scope), ["one-query-for-all-rows"], reasons, [.. data.Assumed.Distinct()]);
    }

    private static (string Text, string Reason)? Next(SyntaxTree tree, Premises data)
    {
        foreach (var each in tree.Nodes.OfType<CallExpression>().Select(call => RepeatedRead.At(tree, call))
            .OfType<RepeatedRead>())
        {
            var (outer, foreign) = (each.Loop.Read, new Origin(each.Read.Command.Collection, each.Foreign));
            var local = Origin.Of(new(outer.Command.Collection, outer.Shaping), outer.Shaping.Length, each.Local);
            var text = local is not { IsOptional: false } ? null : data.Attempt(() =>
                data.Assume(Assumptions.SameKeys(local, foreign))
                    && (each.Read.Method != "findOne" || data.Unique(foreign))
                    ? new BatchedScript(tree, each).Write()
                    : null);
            if (text is not null)
            {
                return (text, $"Read the {foreign.Collection} for all {outer.Command.Collection} with one $in on "
                    + $"{foreign.Field}, instead of sending a query for each.");
            }
        }

        return null;
    }
}
