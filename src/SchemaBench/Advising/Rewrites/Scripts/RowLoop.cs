using Acornima.Ast;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>A loop, at the top of a script, over the rows of a read.</summary>
/// <param name="Loop">A <c>for … of</c>, or a call of <c>forEach</c> or <c>map</c>.</param>
/// <param name="Rows">What it goes through: the read, or a variable that holds the read's array.</param>
/// <param name="Row">The variable for each row.</param>
/// <param name="Read">Where the rows come from.</param>
internal sealed record RowLoop(Node Loop, Expression Rows, string Row, ScriptRead Read)
{
    /// <summary>The loop in whose body the node is, if there is just one.</summary>
    public static RowLoop? Around(SyntaxTree tree, Node node)
    {
        var repeating = tree.Around(node).Where(Repeats).ToList();
        var (loop, rows, row) = repeating switch
        {
            [ForOfStatement { Left: VariableDeclaration { Declarations: [{ Id: Identifier name }] } } each]
                when each.Body.Contains(node) => (each, each.Right, name),
            [IFunction { Params: [Identifier name, ..] } body] when tree.ParentOf(repeating[0]) is CallExpression call
                && call.Callee is MemberExpression member && SyntaxTree.MemberName(member) is "forEach" or "map"
                && !body.Generator => (call, member.Object, name),
            _ => ((Node?)null, (Expression?)null, (Identifier?)null),
        };
        if (loop is null || rows is null || row is null || tree.Around(loop).Any(outer => outer is Statement
            and not (ExpressionStatement or VariableDeclaration or ReturnStatement) && outer != tree.Root))
        {
            return null;
        }

        var value = rows is Identifier list ? tree.ValueOf(list.Name) : rows;
        var read = tree.Nodes.OfType<CallExpression>().Where(call => value?.Contains(call) == true)
            .Select(call => ScriptRead.At(tree, call))
            .FirstOrDefault(each => each?.Whole == ((value as AwaitExpression)?.Argument ?? value));

        // Any other use of the array before the loop ends might change it.
        return read is { Method: "find" or "aggregate" } && (rows is not Identifier array || (read.IsArray
            && tree.Variables[array.Name].Where(use => use.Start < loop.End).Skip(1).All(use => use == rows
                || SyntaxTree.MemberName(tree.ParentOf(use)) is "map" or "length")))
            ? new(loop, rows, row.Name, read)
            : null;
    }

    /// <summary>The <c>a.b</c> of <c>row.a.b</c>; null for anything else.</summary>
    public string? PathOf(Node node) => node switch
    {
        Identifier name when name.Name == Row => "",
        MemberExpression { Computed: false, Property: Identifier name } member =>
            PathOf(member.Object)?.Then(name.Name),
        _ => null,
    };

    private static bool Repeats(Node node) =>
        node is IFunction or ForOfStatement or ForInStatement or ForStatement or WhileStatement or DoWhileStatement;
}
