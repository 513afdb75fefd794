using Acornima.Ast;
using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>A read in a script, such as <c>await db.orders.find(…).sort(…).toArray()</c>.</summary>
/// <param name="Start">The call on the collection.</param>
/// <param name="Chained">The calls after it.</param>
/// <param name="Command">With null for the values that the script computes.</param>
internal sealed record ScriptRead(CallExpression Start, CallExpression[] Chained, MongoCommand Command)
{
    public string? Method => SyntaxTree.MemberName(Start.Callee);

    public CallExpression Whole => Chained.LastOrDefault(Start);

    public bool IsNode => Start.Callee is MemberExpression { Object: CallExpression named }
        && SyntaxTree.MemberName(named.Callee) == "collection";

    public bool IsArray => SyntaxTree.MemberName(Whole.Callee) == "toArray";

    /// <summary>The stages that shape its rows.</summary>
    public Stage[] Shaping =>
        Command.Projection is { } fields ? [new("$project", fields)] : [.. Command.Pipeline.Stages];

    /// <summary>Null for any other call, and where code decides what the rows look like.</summary>
    public static ScriptRead? At(SyntaxTree tree, CallExpression call)
    {
        if (call.Callee is not MemberExpression method || CommandReader.CollectionOf(method.Object) is null
            || SyntaxTree.MemberName(method) is not ("find" or "findOne" or "countDocuments" or "aggregate"))
        {
            return null;
        }

        var chained = new List<CallExpression>();
        while (tree.ParentOf(chained.LastOrDefault(call)) is MemberExpression member && tree.CallOf(member) is { } next
            && SyntaxTree.MemberName(member) is "sort" or "skip" or "limit" or "toArray"
            && SyntaxTree.MemberName(chained.LastOrDefault(call).Callee) != "toArray")
        {
            chained.Add(next);
        }

        var shaping = call.Arguments.Skip(SyntaxTree.MemberName(method) == "aggregate" ? 0 : 1);
        var isSpelledOut = !tree.Nodes.Exists(node => shaping.Any(argument => argument.Contains(node))
            && (node is SpreadElement || (node is Identifier { Name: not "params" } name && tree.Declares(name.Name)
                && tree.Variables[name.Name].Contains(name))));
        if (!isSpelledOut || new ScriptSketch(new(tree.Source(call))).Commands() is not [{ Collation: null } command]
            || command.Options.ElementCount > 0)
        {
            return null;
        }

        // Where mongosh takes a projection, the Node.js driver takes options.
        var read = new ScriptRead(call, [.. chained], command);
        return !read.IsNode || command.Projection is null ? read
            : command.Projection is BsonDocument { ElementCount: 1 } options && options.Contains("projection")
                ? read with { Command = command with { Projection = options[0] } }
                : null;
    }
}

/// <summary>Where a node is in its script.</summary>
internal static class ScriptText
{
    public static string Source(this SyntaxTree tree, Node node) => tree.Text[node.Start..node.End];

    public static bool Contains(this Node outer, Node inner) => outer.Start <= inner.Start && inner.End <= outer.End;

    /// <summary>From its parent outwards.</summary>
    public static IEnumerable<Node> Around(this SyntaxTree tree, Node node) =>
        tree.ParentOf(node) is { } parent ? tree.Around(parent).Prepend(parent) : [];

    /// <summary>The value of a variable that is declared once.</summary>
    public static Node? ValueOf(this SyntaxTree tree, string name) =>
        tree.Variables[name].Select(use =>
            (tree.ParentOf(use) as VariableDeclarator)?.Id == use ? tree.ParentOf(use) : null)
            .OfType<VariableDeclarator>().ToList() is [var only] ? only.Init : null;
}
