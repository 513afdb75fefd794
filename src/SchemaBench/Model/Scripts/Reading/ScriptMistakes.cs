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
            if (!ScriptEngine.Globals.Contains(uses.Key) && !uses.Any(use => IsAskedAbout(tree, use)))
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

    private static string Unknown(string name, CommandScope scope) => name switch
    {
        "require" or "load" or "process" or "fetch" or "fs" or "connect" or "Mongo" or "MongoClient" or "rs" or "sh" =>
            $"There is no {name} here: a script reaches its design's collections through db, and nothing else. "
            + "ObjectId and the other BSON types need no import.",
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
