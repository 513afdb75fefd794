using System.Text.Json;
using System.Text.RegularExpressions;
using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Queries.Expressions;

namespace SchemaBench.Advising;

/// <summary>Writes commands in which some values are JavaScript, and reads code back as an operation.</summary>
internal static partial class UpkeepCode
{
    /// <summary>Stands in a command for an expression of the script around it.</summary>
    public static BsonValue Js(string expression) => Placeholder.For("=" + expression);

    /// <summary>Stands for a field of a variable, such as <c>row.cents</c>.</summary>
    public static BsonValue Js(string variable, string field) => Js(Member(variable, field));

    public static string Member(string variable, string field) =>
        ShellWriter.IsPlainName(field) ? $"{variable}.{field}" : $"{variable}[{ShellWriter.Quote(field)}]";

    /// <summary>A field's value as a part of a key. An index can't tell missing from null, so no key does.</summary>
    public static BsonValue KeyPart(string path) =>
        path == "_id" ? "$_id" : Call("$ifNull", "$" + path, BsonNull.Value);

    /// <summary>With <c>$eq</c>, as a stored pattern, or a stored document with an operator, is only a value.</summary>
    public static Predicate Equal(string path, BsonValue stored) => new(path, "$eq", stored) { KeepsOperator = true };

    /// <summary>A pipeline on the documents that a filter finds.</summary>
    public static MongoCommand Aggregate(string collection, BsonValue filter, params IEnumerable<Stage> stages)
    {
        Stage[] match = filter is BsonDocument { ElementCount: 0 } ? [] : [new("$match", filter)];
        return new(CommandKind.Aggregate, collection) { Pipeline = new([.. match, .. stages]) };
    }

    public static string Upsert(string collection, BsonValue id, BsonValue change) => Text(
        new MongoCommand(CommandKind.UpdateOne, collection)
        {
            Filter = Doc("_id", id),
            Change = change,
            Options = Doc("upsert", true),
        });

    /// <summary>A write that always changes its document, so that any other transaction on that conflicts.</summary>
    public static string Lock(string collection, BsonValue id) => Upsert(collection, id, Doc("$inc", Doc("lock", 1)));

    /// <summary>Such as a loop, with its statements in braces.</summary>
    public static string Block(string head, params IEnumerable<string> statements) =>
        $"{head} {{\n{string.Join('\n', statements.Select(Indented))}\n}}";

    public static string IfElse(string test, string then, string otherwise) =>
        $"{Block($"if ({test})", then)} {Block("else", otherwise)}";

    /// <summary>The expression that runs a read to its end.</summary>
    public static string Result(MongoCommand read) =>
        Text(read) + (read.Kind is CommandKind.Aggregate or CommandKind.Find ? ".toArray()" : "");

    public static string Text(MongoCommand command) => WithScripts($"{command}");

    public static string Text(BsonValue value) => WithScripts(ShellWriter.Source(value));

    public static string Line(BsonValue value) => WithScripts(ShellWriter.SourceLine(value));

    /// <summary>Plain statements where the text is that, and otherwise a script.</summary>
    public static OperationCode Read(string text, CommandScope scope) =>
        new ScriptReader(new("advised", 1), (_, _) => { }).ReadOperation(text, scope);

    public static CommandScope Scope(IEnumerable<string> parameters, DesignSpec design) =>
        new([.. design.Collections.Select(each => each.Name)], [.. parameters], error => throw error);

    /// <summary>A template literal's line breaks are part of its text, so those lines stay where they are.</summary>
    private static string Indented(string statement) =>
        "  " + (statement.Contains('`') ? statement : statement.Replace("\n", "\n  "));

    private static string WithScripts(string text) =>
        Marked().Replace(text, match => JsonSerializer.Deserialize<string>(match.Groups[1].Value)![1..]);

    [GeneratedRegex("""params\[("=(?:[^"\\]|\\.)*")\]""")]
    private static partial Regex Marked();
}
