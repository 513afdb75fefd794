using Acornima.Ast;

namespace SchemaBench.Advising;

/// <summary>
/// Before: a loop over rows that sends a find or a count for each.
/// After: one read with $in before the loop, and a look-up in a map inside it.
/// Sound if the reads differ only by a key, JavaScript tells the keys apart as the server does, and the script changes
/// nothing that the reads see or share.
/// </summary>
internal sealed class BatchReadsInLoop : ScriptRewrite
{
    public override string Id => "batch-reads-in-loop";

    public override Outcome? In(ShellScript script, Premises data)
    {
        var tree = new SyntaxTree(script.Text);
        var reads = tree.Nodes.OfType<CallExpression>().Select(call => RepeatedRead.At(tree, call));
        return data.FirstChange(reads.OfType<RepeatedRead>(), each => Batch(script, tree, each, data));
    }

    private static Outcome Batch(ShellScript script, SyntaxTree tree, RepeatedRead each, Premises data)
    {
        if (script.Writes || script.UsesSessions)
        {
            return Declined($"the script {(script.Writes ? "writes too" : "uses a session")}");
        }

        if (each.Obstacle(tree) is { } obstacle)
        {
            return Declined(obstacle);
        }

        var rows = new Query(each.Loop.Read.Command.Collection, each.Loop.Read.Shaping);
        if (Origin.Of(rows, rows.Stages.Length, each.Local) is not { IsOptional: false } local)
        {
            return Declined($"{each.Loop.Row}.{each.Local} is not simply a stored field of each row");
        }

        var foreign = new Origin(each.Read.Command.Collection, each.Foreign);
        if (new BatchedScript(tree, each).Write() is not { } text)
        {
            return Declined($"the loop or the projection of {foreign.Collection} has a form that can't be batched");
        }

        if (!data.ComparesBytes() || !data.Assume(Assumptions.SameKeyType(local, foreign)))
        {
            return Declined(data.WhyNot);
        }

        if (each.Read.Method == "findOne" && !data.Unique(foreign))
        {
            return Declined(data.WhyNot);
        }

        return Changed(
            text,
            $"Read the {foreign.Collection} for all {rows.Collection} with one $in on {foreign.Path}, "
            + "instead of sending a query for each.");
    }
}
