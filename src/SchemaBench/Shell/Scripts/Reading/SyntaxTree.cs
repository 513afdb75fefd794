using Acornima;
using Acornima.Ast;

namespace SchemaBench;

/// <summary>A parsed script, in which <c>await</c> and <c>return</c> may stand outside any function.</summary>
internal sealed class SyntaxTree
{
    /// <summary>The interpreter walks the tree by recursion. A document takes two levels for each of its own.</summary>
    private const int MostLevels = (2 * ShellReader.MaxDepth) + 50;

    private static readonly ParserOptions Options =
        new() { AllowAwaitOutsideFunction = true, AllowReturnOutsideFunction = true };

    private readonly Dictionary<Node, Node> parents = [];

    public SyntaxTree(string text)
    {
        (Text, Root) = (text, Parse(text));
        var open = new Stack<(Node Node, int Level)>([(Root, 0)]);
        while (open.TryPop(out var next))
        {
            Nodes.Add(next.Level < MostLevels ? next.Node : throw TooDeep(next.Node.Location.Start.Line));
            foreach (var child in next.Node.ChildNodes.Reverse())
            {
                parents[child] = next.Node;
                open.Push((child, next.Level + 1));
            }
        }
    }

    public string Text { get; }

    public Script Root { get; }

    /// <summary>In the order of the text.</summary>
    public List<Node> Nodes { get; } = [];

    /// <summary>The uses and declarations of variables, by name.</summary>
    public ILookup<string, Identifier> Variables =>
        field ??= Nodes.OfType<Identifier>().Where(IsVariable).ToLookup(name => name.Name);

    public static bool IsWhole(string text)
    {
        try
        {
            return Parse(text) is not null;
        }
        catch (ShellSyntaxException)
        {
            return false;
        }
    }

    /// <summary>The <c>b</c> of <c>a.b</c> or <c>a["b"]</c>; null for anything else.</summary>
    public static string? MemberName(Node? node) => node switch
    {
        MemberExpression { Computed: false, Property: Identifier name } => name.Name,
        MemberExpression { Property: StringLiteral name } => name.Value,
        _ => null,
    };

    /// <summary>What a chain of members and calls starts at.</summary>
    public static Node StartOf(Node chain) => chain switch
    {
        CallExpression call => StartOf(call.Callee),
        MemberExpression member => StartOf(member.Object),
        _ => chain,
    };

    public Node? ParentOf(Node node) => parents.GetValueOrDefault(node);

    /// <summary>The call of which this is the callee, if any.</summary>
    public CallExpression? CallOf(Node node) =>
        ParentOf(node) is CallExpression call && call.Callee == node ? call : null;

    public bool IsInFunction(Node node) =>
        ParentOf(node) is { } parent && (parent is IFunction || IsInFunction(parent));

    /// <summary>Whether the script gives the name a value of its own anywhere.</summary>
    public bool Declares(string name) => Variables[name].Any(IsTarget);

    private static Script Parse(string text)
    {
        try
        {
            return new Parser(Options).ParseScript(text);
        }
        catch (ParseErrorException error)
        {
            throw new ShellSyntaxException(error.Description.TrimEnd('.') + ".", error.LineNumber, error.Column + 1);
        }
        catch (InsufficientExecutionStackException)
        {
            throw TooDeep(1);
        }
    }

    private static ShellSyntaxException TooDeep(int line) => new(ShellReader.TooDeep, line, 1);

    private bool IsVariable(Identifier name) => ParentOf(name) switch
    {
        MemberExpression { Computed: false } member => member.Object == name,
        IProperty { Computed: false } property => property.Value == name,
        LabeledStatement or BreakStatement or ContinueStatement or MetaProperty => false,
        _ => true,
    };

    private bool IsTarget(Identifier name) => ParentOf(name) switch
    {
        VariableDeclarator declared => declared.Id == name,
        AssignmentExpression assigned => assigned.Left == name,
        AssignmentPattern withDefault => withDefault.Left == name,
        ForInStatement loop => loop.Left == name,
        ForOfStatement loop => loop.Left == name,
        IFunction function => function.Body != name,
        IClass declared => declared.Id == name,
        AssignmentProperty or ArrayPattern or RestElement or CatchClause => true,
        _ => false,
    };
}
