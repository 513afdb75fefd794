using Acornima.Ast;
using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>A statement at the top level of an operation's code, and the writes in it.</summary>
/// <param name="Writes">As far as its text shows them.</param>
/// <param name="IsAlone">Whether it is nothing but one write, so that upkeep can go before and after it.</param>
internal sealed record WriteStatement(IReadOnlyList<SourceWrite> Writes, bool IsAlone)
{
    /// <summary>The text before the call of a write that is alone, such as <c>const result = </c>.</summary>
    public string Declaration { get; init; } = "";

    /// <summary>The text of that call.</summary>
    public string Call { get; init; } = "";

    /// <summary>Null if it has a write whose collection its text doesn't show.</summary>
    public static WriteStatement? Read(string text, CommandScope scope, Func<string[], string> newVariable)
    {
        var tree = new SyntaxTree(text);
        var (call, result) = (tree.Root.Body is [var first, ..] ? first : null) switch
        {
            ExpressionStatement { Expression: CallExpression only } => (only, null),
            VariableDeclaration { Declarations: [{ Id: Identifier name, Init: CallExpression only }] } =>
                (only, name.Name),
            _ => ((CallExpression?)null, (string?)null),
        };
        var exact = call is null ? null : new CommandReader(scope).Check(call);
        var writes = (exact is null ? new ScriptSketch(tree).Commands() : [exact]).FindAll(each => each.Writes);
        if (exact is null && writes.Count < tree.Nodes.Count(NamesAWrite))
        {
            return null;
        }

        var method = call is null ? null : SyntaxTree.MemberName(call.Callee);
        var alone = writes is [var write] && IsDirect(call, method) ? exact ?? WithFilter(write, call!, text) : null;
        var isVague = exact is null && tree.Nodes.Exists(IsVague);
        SourceWrite Source(MongoCommand each) =>
            new(each, isVague ? new(WriteEffect.Of(each).Collection, true, null) : WriteEffect.Of(each), newVariable)
            {
                IsInsertOne = method == "insertOne",
                Result = result,
            };

        return alone is { Collation: null } && IsRepeatable(alone.Filter)
            ? new([Source(alone)], IsAlone: true)
            {
                Declaration = result is null ? "" : text[..call!.Start],
                Call = text[call!.Start..call.End],
            }
            : new(writes.ConvertAll(Source), IsAlone: false);
    }

    private static bool IsRepeatable(BsonValue filter) => Expressions.UnrepeatablePart(filter) is null;

    private static bool NamesAWrite(Node node) => node switch
    {
        MemberExpression member => ShellMethods.WriteMethods.Contains(SyntaxTree.MemberName(member)),
        Property { Key: Identifier { Name: "$out" or "$merge" } or StringLiteral { Value: "$out" or "$merge" } } =>
            true,
        _ => false,
    };

    /// <summary>Whether it may hide which fields a write changes, or that it upserts.</summary>
    private static bool IsVague(Node node) =>
        node is SpreadElement or ConditionalExpression or Property { Computed: true }
        || SyntaxTree.MemberName(node) == "bulkWrite"
        || (node is CallExpression { Arguments: [_, _, not ObjectExpression, ..] } call && NamesAWrite(call.Callee));

    /// <summary>Whether it is a call such as <c>db.orders.updateOne(…)</c>, which is done when it returns.</summary>
    private static bool IsDirect(CallExpression? call, string? method) =>
        method is not ("bulkWrite" or "findAndModify" or "insert" or "update" or "remove")
        && call is { Callee: MemberExpression { Object: var collection } callee, Arguments.Count: > 0 }
        && NamesAWrite(callee)
        && CommandReader.CollectionOf(collection) is not null
        && !(collection is CallExpression getter && SyntaxTree.MemberName(getter.Callee) == "collection");

    /// <summary>With its filter as it is written, in place of a guess. Null if that can't be run twice.</summary>
    private static MongoCommand? WithFilter(MongoCommand write, CallExpression call, string text)
    {
        if (write.Kind == CommandKind.Insert)
        {
            return write;
        }

        var filter = call.Arguments[0];
        try
        {
            return write with { Filter = ShellReader.ToBson(filter, ShellDialect.Template) };
        }
        catch (ShellSyntaxException)
        {
            var written = text[filter.Start..filter.End];
            var mayDiffer = !IsRepeatable(write.Filter) || new SyntaxTree($"({written})").Nodes.Exists(node =>
                node is CallExpression or NewExpression { Arguments: [] } or AssignmentExpression or UpdateExpression);
            return mayDiffer ? null : write with { Filter = UpkeepCode.Js(written) };
        }
    }
}
