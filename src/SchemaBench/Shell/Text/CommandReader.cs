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

/// <summary>Reads plain statements: chains of calls that start at <c>db</c>, with all values spelled out.</summary>
/// <param name="scope">With null, any name, stage or option is taken, and the first mistake is thrown.</param>
internal sealed class CommandReader(CommandScope? scope = null)
{
    private const string Form = "A statement looks like db.collection.find(…).";

    public List<MongoCommand> Read(string code) =>
        Read(new SyntaxTree(code)) ?? throw new ShellSyntaxException($"{Form} Nothing is evaluated here.", 1, 1);

    /// <summary>Null if any of it must be evaluated.</summary>
    public List<MongoCommand>? Read(SyntaxTree tree)
    {
        var lines = tree.Root.Body.Where(line => line is not EmptyStatement).ToList();
        if (lines.Count == 0)
        {
            throw new ShellSyntaxException(Form, 1, 1);
        }

        var commands = lines.ConvertAll(line => line is ExpressionStatement call ? Check(call.Expression) : null);
        return commands.Contains(null) ? null : [.. commands.OfType<MongoCommand>()];
    }

    /// <summary>Notes a chain's mistakes, as far as it is spelled out. Null unless it is plain and right.</summary>
    public MongoCommand? Check(Expression expression)
    {
        try
        {
            return Command(expression);
        }
        catch (ShellSyntaxException error)
        {
            Note(error);
            return null;
        }
    }

    /// <summary>The name in <c>db.orders</c> or <c>db.getCollection("orders")</c>; null for anything else.</summary>
    public static string? CollectionOf(Expression expression) => Chain(expression) switch
    {
        [("getCollection" or "collection", _, [StringLiteral name])] => name.Value,
        { Count: > 0 } links when links.TrueForAll(link => link is { Name: not null, Arguments: null }) =>
            string.Join('.', links.Select(link => link.Name)),
        _ => null,
    };

    /// <summary>The chain from left to right. Empty unless it starts at <c>db</c>.</summary>
    private static List<Link> Chain(Expression expression)
    {
        var links = new List<Link>();
        while (expression is not Identifier { Name: "db" })
        {
            var call = expression as CallExpression;
            if ((call?.Callee ?? expression) is not MemberExpression member)
            {
                return [];
            }

            links.Insert(0, new(SyntaxTree.MemberName(member), member.Property, call?.Arguments.ToList()));
            expression = member.Object;
        }

        return links;
    }

    private void Note(ShellSyntaxException error) => (scope?.Note ?? throw error)(error);

    private MongoCommand? Command(Expression expression)
    {
        var links = Chain(expression);
        var path = links.TakeWhile(link => link.Arguments is null).Select(link => link.Name).ToList();
        var (collection, skipped) = links switch
        {
            [("getCollection" or "collection", _, { } given), ..] =>
                (given is [StringLiteral name] ? name.Value : null, 1),
            [("getMongo" or "getName", _, not null), ..] => (null, 0),
            [("client", _, null), ("startSession" or "withSession" or "db", _, not null), ..] => (null, 0),
            [({ } name, var at, not null), ..] => throw new ShellSyntaxException(
                $"db.{name}() is not allowed: a study stays in its design's own database. {Form}", at),
            _ => (path.Count == links.Count || path.Contains(null) ? null : string.Join('.', path), path.Count),
        };
        if (collection is null or "")
        {
            return null;
        }

        if (scope?.Collections.Contains(collection) == false)
        {
            Note(new ShellSyntaxException(Names.Unknown("collection", collection, scope.Collections), links[0].At));
        }

        if (links.ElementAtOrDefault(skipped) is { Name: { } method, Arguments: not null } first
            && !ShellMethods.CollectionMethods.Contains(method) && method != "getName")
        {
            throw new ShellSyntaxException(ShellMethods.Unknown(method), first.At);
        }

        // The Node.js driver's methods differ from mongosh's, which is for a script to sort out.
        return links[0] is ("collection", _, not null) ? null : Calls(collection, links[skipped..]);
    }

    private MongoCommand? Calls(string collection, List<Link> links)
    {
        MongoCommand? command = null;
        var isWhole = false;
        foreach (var link in links)
        {
            if (isWhole || NeedsScript(link, command) || Arguments(link.Arguments!) is not { } arguments)
            {
                return null;
            }

            var call = new ShellCall(link.Name!, arguments, link.At, takesAnyOption: scope is null);
            command = command is null ? Started(collection, call, link) : ShellMethods.Continue(command, call);

            // What follows these is a method of the result, such as an array's map().
            isWhole = link.Name is "toArray" || command.Kind is not (CommandKind.Find or CommandKind.Aggregate);
        }

        return command;
    }

    private static bool NeedsScript(Link link, MongoCommand? sofar) =>
        link is { Name: null or "bulkWrite" or "getName" } or { Arguments: null }
        || (sofar is not null && link.Name is not ("toArray" or "count") && ScriptCursor.Methods.Contains(link.Name));

    private MongoCommand Started(string collection, ShellCall call, Link link)
    {
        var command = ShellMethods.Start(collection, call);
        if (command.Kind == CommandKind.Aggregate && scope is not null)
        {
            var written = link.Arguments is [ArrayExpression array, ..]
                ? array.Elements.ToList<Node?>()
                : [.. link.Arguments!];
            var problems = PipelineGuard.Problems(command.Pipeline, "collection", scope.Collections, mayWrite: true);
            foreach (var (problem, stage) in problems)
            {
                Note(new ShellSyntaxException(problem, written[stage]!));
            }
        }

        return command;
    }

    /// <summary>Null unless all are spelled out.</summary>
    private BsonValue[]? Arguments(List<Expression> nodes)
    {
        BsonValue[] values;
        try
        {
            values = [.. nodes.Select(node => ShellReader.ToBson(node, ShellDialect.Template))];
        }
        catch (ShellSyntaxException) when (scope is not null)
        {
            return null;
        }

        var members = nodes.SelectMany(node => node.DescendantNodesAndSelf()).OfType<MemberExpression>();
        foreach (var member in members.Where(member => member.Object is Identifier { Name: "params" }))
        {
            var name = ShellReader.MemberName(member);
            if (scope?.Parameters.Contains(name) == false)
            {
                Note(new ShellSyntaxException(Names.Unknown("parameter", name, scope.Parameters), member));
            }
        }

        return values;
    }

    /// <summary>A name in a chain, which is null if it is computed, with its arguments if it is called.</summary>
    private sealed record Link(string? Name, Node At, List<Expression>? Arguments);
}
