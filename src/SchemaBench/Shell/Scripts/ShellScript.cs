using System.Text;
using Acornima.Ast;
using Jint;

namespace SchemaBench;

/// <summary>A file's name, and the line in it at which some code starts.</summary>
internal sealed record ScriptPlace(string File, int Line);

/// <summary>Code that must be evaluated, made ready to run for request after request.</summary>
internal sealed class ShellScript
{
    /// <summary>What stack traces call it.</summary>
    public const string SourceName = "script";

    /// <summary>The function that runs a cursor which stands alone as a statement, as a shell would.</summary>
    public const string Show = "__show";

    public ShellScript(SyntaxTree tree, ScriptPlace place)
    {
        (Text, Place) = (tree.Text, place);
        UsesSessions = tree.Nodes.Exists(node => SyntaxTree.MemberName(node) is "startSession" or "withSession");
        NeedsReplicaSet = UsesSessions && tree.Nodes.Exists(node =>
            SyntaxTree.MemberName(node) is "withTransaction" or "startTransaction"
            || node is Property { Key: Identifier { Name: "snapshot" }, Value: BooleanLiteral { Value: true } });
        MayReadResults = UsesSessions || ResultUse.IsPossible(tree);
        LastLine = Ends(tree.Root.Body).LastOrDefault()?.Location.Start.Line ?? 1;
        Writes = tree.Nodes.Exists(node => node switch
        {
            MemberExpression => ShellMethods.WriteMethods.Contains(SyntaxTree.MemberName(node)),
            Property { Key: Identifier { Name: "$out" or "$merge" } or StringLiteral { Value: "$out" or "$merge" } } =>
                true,
            _ => false,
        });
        Branches = tree.Nodes.Exists(node => node is IfStatement or ConditionalExpression or LogicalExpression
            or SwitchStatement or ForStatement or ForInStatement or ForOfStatement or WhileStatement
            or DoWhileStatement);
        ReadsClock = tree.Nodes.Exists(node => node
            is NewExpression { Callee: Identifier { Name: "Date" or "ISODate" }, Arguments: [] }
            or CallExpression { Callee: Identifier { Name: "ISODate" }, Arguments: [] }
            or MemberExpression { Object: Identifier { Name: "Date" }, Property: Identifier { Name: "now" } });
        Sorts = tree.Nodes.Exists(node => node is CallExpression { Arguments: not [ObjectExpression] } call
            && SyntaxTree.MemberName(call.Callee) is "sort" or "toSorted");
        try
        {
            Function = Engine.PrepareScript(AsFunction(tree), SourceName, options: new()
            {
                // For $function and $where. Folding would do a script's arithmetic here, with no limits on it.
                ParsingOptions = new() { RetainFunctionSourceText = true, RegexTimeout = ScriptLimits.RegexTime },
                FoldConstants = false,
            });
        }
        catch (ScriptPreparationException error)
        {
            throw new ShellSyntaxException(error.GetBaseException().Message, 1, 1);
        }
    }

    /// <summary>As it was written, without what a terminal added.</summary>
    public string Text { get; }

    public ScriptPlace Place { get; }

    /// <summary>Where the statement that gives its answer starts.</summary>
    public int LastLine { get; }

    /// <summary>Whether it names a method or a stage that writes. Without that, it isn't allowed to.</summary>
    public bool Writes { get; }

    /// <summary>Whether it may take another way for another request.</summary>
    public bool Branches { get; }

    public bool ReadsClock { get; }

    /// <summary>Whether it may sort an array itself, as opposed to a cursor.</summary>
    public bool Sorts { get; }

    public bool UsesSessions { get; }

    /// <summary>Whether it names a transaction or a snapshot session, which a standalone server lacks.</summary>
    public bool NeedsReplicaSet { get; }

    /// <summary>With false, its commands can be worked out without a server, unless it goes through a cursor.</summary>
    public bool MayReadResults { get; }

    public Prepared<Script> Function { get; }

    /// <summary>The script as a function that returns its last expression. Every line keeps its number.</summary>
    private static string AsFunction(SyntaxTree tree)
    {
        var last = Ends(tree.Root.Body).ToList();
        var additions = new List<(int At, string Text)>();
        foreach (var statement in tree.Root.Body.Except(last).OfType<ExpressionStatement>())
        {
            if (SyntaxTree.StartOf(statement.Expression) is Identifier { Name: "db" })
            {
                additions.AddRange((statement.Expression.Start, $"{Show}("), (statement.Expression.End, ")"));
            }
        }

        additions.AddRange(last.Select(statement => statement switch
        {
            ExpressionStatement => (statement.Start, "return "),
            VariableDeclaration { Declarations: [.., { Id: Identifier name }] } =>
                (statement.End, $"; return {name.Name};"),
            _ => (0, ""),
        }));
        var text = new StringBuilder(tree.Text);
        foreach (var (at, addition) in additions.OrderBy(addition => addition.At).Reverse())
        {
            text.Insert(at, addition);
        }

        var waits = tree.Nodes.Exists(node =>
            node is AwaitExpression or ForOfStatement { Await: true } && !tree.IsInFunction(node));
        return $"({(waits ? "async " : "")}function () {{ {text}\n}})()";
    }

    /// <summary>The statements with which it may end.</summary>
    private static IEnumerable<Statement> Ends(IEnumerable<Statement?> statements) =>
        statements.LastOrDefault(statement => statement is not (EmptyStatement or FunctionDeclaration)) switch
        {
            null => [],
            BlockStatement block => Ends(block.Body),
            IfStatement choice => [.. Ends([choice.Consequent]), .. Ends([choice.Alternate])],
            TryStatement attempt => [.. Ends([attempt.Block]), .. Ends([attempt.Handler?.Body])],
            var other => [other],
        };
}
