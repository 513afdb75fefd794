using Acornima.Ast;
using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench;

/// <summary>
/// Guesses a script's commands from its text, with null for what it computes. They are never sent. They show which
/// fields its parameters meet, so that requests can be aimed at the edges of the data.
/// </summary>
internal sealed class ScriptSketch(SyntaxTree tree)
{
    /// <summary>Variables may refer to each other in circles, or double in size at each step.</summary>
    private int valuesLeft = 20_000;

    public List<MongoCommand> Commands() =>
    [
        .. from call in tree.Nodes.OfType<CallExpression>()
           let method = SyntaxTree.MemberName(call.Callee)
           where ShellMethods.CollectionMethods.Contains(method)
           let collection = CollectionOf(((MemberExpression)call.Callee).Object, 0)
           where collection is not null
           from command in Commands(collection, method!, call)
           select command,
    ];

    private List<MongoCommand> Commands(string collection, string method, CallExpression call)
    {
        try
        {
            BsonValue[] arguments = method == "aggregate" ? [Stages(call)] : Values(call);
            var first = new ShellCall(method, arguments, call, takesAnyOption: true);
            if (method == "bulkWrite")
            {
                return [.. BulkWrite.Read(collection, first).SelectMany(batch => batch)];
            }

            var command = ShellMethods.Start(collection, first);
            while (tree.ParentOf(call) is MemberExpression member && tree.CallOf(member) is { } next
                && SyntaxTree.MemberName(member) is ("sort" or "skip" or "limit") and var name)
            {
                call = next;
                command = ShellMethods.Continue(command, new(name, Values(call), call, takesAnyOption: true));
            }

            return [command];
        }
        catch (ShellSyntaxException)
        {
            return [];
        }
    }

    /// <summary>Where the pipeline is put together by code, all the stages that the script spells out.</summary>
    private BsonArray Stages(CallExpression call) =>
        Values(call) is [BsonArray stages, ..] && stages.All(stage => stage.IsBsonDocument)
        && !tree.Nodes.Exists(node => SyntaxTree.MemberName(node) is "push" or "unshift" or "splice")
            ? stages
            : new BsonArray(tree.Nodes.OfType<ObjectExpression>()
                .Where(literal => literal.Properties is [ObjectProperty only] && PipelineGuard.IsStage(KeyOf(only)))
                .Select(literal => Value(literal, 0)));

    private string? CollectionOf(Node node, int depth) => node switch
    {
        Identifier name when depth < 5 && FirstValueOf(name.Name) is { } value => CollectionOf(value, depth + 1),
        CallExpression { Callee: MemberExpression getter, Arguments: [StringLiteral name, ..] }
            when SyntaxTree.MemberName(getter) is "collection" or "getCollection" && IsDatabase(getter.Object, depth) =>
            name.Value,
        MemberExpression member when IsDatabase(member.Object, depth) => SyntaxTree.MemberName(member),
        _ => CommandReader.CollectionOf((Expression)node),
    };

    /// <summary>Whether it is <c>db</c>, or the same database from a session or the client.</summary>
    private bool IsDatabase(Node? node, int depth) => node switch
    {
        Identifier name => name.Name == "db" || (depth < 5 && IsDatabase(FirstValueOf(name.Name), depth + 1)),
        CallExpression call => ScriptClient.DatabaseMethods.Contains(SyntaxTree.MemberName(call.Callee)),
        _ => false,
    };

    /// <summary>Without a session, which among the Node.js driver's options would pass for a projection.</summary>
    private BsonValue[] Values(CallExpression call)
    {
        BsonValue[] values = [.. call.Arguments.Select(argument => Value(argument, 0))];
        if (values is [_, .., BsonDocument options] && options.GetValue("session", null) is BsonNull)
        {
            options.Remove("session");
        }

        return values;
    }

    private BsonValue Value(Node? node, int depth)
    {
        if (node is null || depth > 40 || valuesLeft-- < 0)
        {
            return BsonNull.Value;
        }

        return node switch
        {
            ObjectExpression literal => Document(literal, depth + 1),
            ArrayExpression array => new BsonArray(array.Elements.SelectMany(item => item is SpreadElement spread
                ? Value(spread.Argument, depth + 1) as BsonArray ?? [BsonNull.Value]
                : [Value(item, depth + 1)])),
            Identifier name when tree.Declares(name.Name) => Variable(name.Name, depth + 1),
            TemplateLiteral { Expressions: [var only], Quasis: [{ Value.Raw: "" }, { Value.Raw: "" }] } =>
                Value(only, depth + 1),
            ConditionalExpression choice => Value(choice.Consequent, depth + 1),
            _ => Literal(node),
        };
    }

    private static BsonValue Literal(Node node)
    {
        try
        {
            return ShellReader.ToBson(node, ShellDialect.Template);
        }
        catch (ShellSyntaxException)
        {
            return BsonNull.Value;
        }
    }

    private BsonDocument Document(ObjectExpression literal, int depth)
    {
        var document = new BsonDocument();
        foreach (var member in literal.Properties)
        {
            if (member is ObjectProperty field && KeyOf(field) is { } name)
            {
                document[name] = Value(field.Value, depth);
            }
            else if (member is SpreadElement spread && Value(spread.Argument, depth) is BsonDocument more)
            {
                document.Merge(more, overwriteExistingElements: true);
            }
        }

        return document;
    }

    /// <summary>Its first value, with the fields that are set on it later, as in <c>filter.town = …</c>.</summary>
    private BsonValue Variable(string name, int depth)
    {
        var value = Value(FirstValueOf(name), depth);
        foreach (var parent in tree.Variables[name].Select(tree.ParentOf).OfType<Node>())
        {
            if (parent is AssignmentProperty taken && KeyOf(taken) is { } parameter
                && tree.ParentOf(tree.ParentOf(taken)!) is VariableDeclarator { Init: Identifier { Name: "params" } })
            {
                return Placeholder.For(parameter);
            }

            if (value is BsonDocument fields && SyntaxTree.MemberName(parent) is { } field && !field.Contains('\0')
                && tree.ParentOf(parent) is AssignmentExpression assigned && assigned.Left == parent)
            {
                fields[field] = Value(assigned.Right, depth);
            }
        }

        return value;
    }

    private Node? FirstValueOf(string name) => tree.Variables[name]
        .Select(use => tree.ParentOf(use) switch
        {
            VariableDeclarator declared when declared.Id == use => declared.Init,
            AssignmentExpression assigned when assigned.Left == use => assigned.Right,
            _ => null,
        })
        .FirstOrDefault(value => value is not null);

    private static string? KeyOf(Property field) => field switch
    {
        { Computed: false, Key: Identifier key } => key.Name,
        { Key: StringLiteral key } when !key.Value.Contains('\0') => key.Value,
        _ => null,
    };
}
