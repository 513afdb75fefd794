using Acornima.Ast;
using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench;

/// <summary>What a study file's statements may name.</summary>
/// <param name="Collections">The design's own.</param>
/// <param name="Parameters">The operation's own.</param>
/// <param name="Note">Gets each mistake after which reading can go on.</param>
internal sealed record CommandScope(
    IReadOnlyList<string> Collections, IReadOnlyList<string> Parameters, Action<ShellSyntaxException> Note);

/// <summary>Reads mongosh statements: chains of calls that start at <c>db.collection</c>.</summary>
/// <param name="scope">With null, any name, stage or option is taken, and the first mistake is thrown.</param>
internal sealed class CommandReader(CommandScope? scope = null)
{
    private const string Form =
        "A statement looks like db.collection.find(…). Variables and other code are not evaluated.";

    public List<MongoCommand> Read(string code)
    {
        var statements = new List<MongoCommand>();
        var script = ShellReader.ReadScript(code).Body.Where(line => line is not EmptyStatement).ToList();
        if (script.Count == 0)
        {
            throw new ShellSyntaxException(Form, 1, 1);
        }

        foreach (var line in script)
        {
            if (line is not ExpressionStatement call)
            {
                Note(new ShellSyntaxException(Form, line));
                continue;
            }

            try
            {
                statements.Add(Command(call.Expression));
            }
            catch (ShellSyntaxException error)
            {
                Note(error);
            }
        }

        return statements;
    }

    /// <summary>The chain from left to right: each name, with its arguments if it is called.</summary>
    private static List<(string Name, Node At, IReadOnlyList<Expression>? Arguments)> Chain(Expression expression)
    {
        var links = new List<(string, Node, IReadOnlyList<Expression>?)>();
        while (expression is not Identifier { Name: "db" })
        {
            var call = expression as CallExpression;
            if ((call?.Callee ?? expression) is not MemberExpression member)
            {
                throw new ShellSyntaxException(Form, expression);
            }

            links.Add((ShellReader.MemberName(member), member.Property, call?.Arguments.ToList()));
            expression = member.Object;
        }

        links.Reverse();
        return links;
    }

    private void Note(ShellSyntaxException error) => (scope?.Note ?? throw error)(error);

    private MongoCommand Command(Expression expression)
    {
        var links = Chain(expression);
        var path = links.TakeWhile(link => link.Arguments is null).Select(link => link.Name).ToList();
        var (collection, skipped) = links switch
        {
            [("getCollection", _, [StringLiteral name]), ..] => (name.Value, 1),
            [(var name, var at, not null), ..] => throw new ShellSyntaxException(
                $"db.{name}() is not allowed: a study stays in its design's own database. {Form}",
                at),
            _ => (string.Join('.', path), path.Count),
        };
        if (links.Count == skipped || links.Skip(skipped).Any(link => link.Arguments is null))
        {
            throw new ShellSyntaxException(Form, expression);
        }

        if (scope?.Collections.Contains(collection) == false)
        {
            Note(new ShellSyntaxException(Names.Unknown("collection", collection, scope.Collections), links[0].At));
        }

        MongoCommand? command = null;
        foreach (var (name, at, nodes) in links.Skip(skipped))
        {
            var call = new ShellCall(name, [.. nodes!.Select(Argument)], at, takesAnyOption: scope is null);
            command = command is null ? ShellMethods.Start(collection, call) : ShellMethods.Continue(command, call);
        }

        if (command!.Kind == CommandKind.Aggregate && scope is not null)
        {
            var written = links[skipped].Arguments is [ArrayExpression array, ..]
                ? array.Elements.ToList<Node?>()
                : [.. links[skipped].Arguments!];
            var problems = PipelineGuard.Problems(command.Pipeline, "collection", scope.Collections, mayWrite: true);
            foreach (var (problem, stage) in problems)
            {
                Note(new ShellSyntaxException(problem, written[stage]!));
            }
        }

        return command;
    }

    private BsonValue Argument(Expression node)
    {
        var value = ShellReader.ToBson(node, ShellDialect.Template);
        var members = node.DescendantNodesAndSelf().OfType<MemberExpression>();
        foreach (var member in members.Where(member => member.Object is Identifier { Name: "params" }))
        {
            var name = ShellReader.MemberName(member);
            if (scope?.Parameters.Contains(name) == false)
            {
                Note(new ShellSyntaxException(Names.Unknown("parameter", name, scope.Parameters), member));
            }
        }

        return value;
    }
}
