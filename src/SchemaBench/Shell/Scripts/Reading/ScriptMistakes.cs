using Acornima.Ast;

namespace SchemaBench;

/// <summary>The mistakes that a script's text shows, so that they are listed before any server starts.</summary>
internal static class ScriptMistakes
{
    public static void Note(SyntaxTree tree, CommandScope scope)
    {
        foreach (var uses in tree.Variables.Where(uses => !tree.Declares(uses.Key)))
        {
            // `typeof x` is how a script asks whether there is an x.
            if (!IsGlobal(tree, uses, scope) && !uses.Any(use => IsAskedAbout(tree, use)))
            {
                scope.Note(new ShellSyntaxException(Unknown(uses.Key, scope), uses.First()));
            }
        }

        var members = tree.Declares("params") ? [] : tree.Variables["params"].Select(tree.ParentOf).OfType<Node>();
        foreach (var member in members)
        {
            if (SyntaxTree.MemberName(member) is { } name && !scope.Parameters.Contains(name))
            {
                scope.Note(new ShellSyntaxException(Names.Unknown("parameter", name, scope.Parameters), member));
            }
        }

        var reader = new CommandReader(scope);
        foreach (var start in tree.Variables["db"])
        {
            reader.Check(LongestChain(tree, start));
        }

        foreach (var call in tree.Nodes.OfType<CallExpression>())
        {
            if (ScriptClient.DatabaseMethods.Contains(SyntaxTree.MemberName(call.Callee))
                && call.Arguments is [StringLiteral { Value: not ScriptDatabase.Name } name, ..])
            {
                scope.Note(new ShellSyntaxException(ScriptClient.OtherDatabase(name.Value), name));
            }
        }

        foreach (var constructed in tree.Nodes.Where(node => IsSpelledOutValue(tree, node)))
        {
            try
            {
                ShellReader.ToBson(constructed, ShellDialect.Data);
            }
            catch (ShellSyntaxException error)
            {
                scope.Note(error);
            }
        }
    }

    /// <summary>A bare <c>client</c> is more likely a parameter of that name, if there is one.</summary>
    private static bool IsGlobal(SyntaxTree tree, IGrouping<string, Identifier> uses, CommandScope scope) =>
        uses.Key == "client"
            ? !scope.Parameters.Contains("client") || uses.All(use => tree.ParentOf(use) is MemberExpression)
            : ScriptEngine.Globals.Contains(uses.Key);

    private static string Unknown(string name, CommandScope scope) => name switch
    {
        "require" or "load" or "process" or "fetch" or "fs" or "connect" or "Mongo" or "MongoClient" or "rs" or "sh" =>
            $"There is no {name} here: a script reaches its design's collections through db, and nothing else. "
            + "client is connected already, and ObjectId and the other BSON types need no import.",
        _ when scope.Parameters.Contains(name) => $"'{name}' is not a value. Write the parameter as params.{name}.",
        _ => $"'{name}' is not a value. Put text in quotes, declare a variable, or add a parameter params.{name}.",
    };

    private static bool IsAskedAbout(SyntaxTree tree, Identifier name) =>
        tree.ParentOf(name) is UnaryExpression { Operator: Acornima.Operator.TypeOf };

    private static Expression LongestChain(SyntaxTree tree, Expression link) => tree.ParentOf(link) switch
    {
        MemberExpression member when member.Object == link => LongestChain(tree, member),
        CallExpression call when call.Callee == link => LongestChain(tree, call),
        _ => link,
    };

    /// <summary>Such as <c>ObjectId("…")</c>.</summary>
    private static bool IsSpelledOutValue(SyntaxTree tree, Node node) =>
        node is CallExpression { Callee: Identifier { Name: var name }, Arguments: [StringLiteral] }
        && ScriptTypes.Constructors.Contains(name)
        && !tree.Declares(name);
}
