using System.Text.Json;
using System.Text.RegularExpressions;
using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>Writes commands in which some values are JavaScript, and reads code back as an operation.</summary>
internal static partial class UpkeepCode
{
    /// <summary>Stands in a command for an expression of the script around it.</summary>
    public static BsonValue Js(string expression) => Placeholder.For("=" + expression);

    /// <summary>A pipeline on the documents that a filter finds.</summary>
    public static MongoCommand Aggregate(string collection, BsonValue filter, params IEnumerable<Stage> stages)
    {
        Stage[] match = filter is BsonDocument { ElementCount: 0 } ? [] : [new("$match", filter)];
        return new(CommandKind.Aggregate, collection) { Pipeline = new([.. match, .. stages]) };
    }

    public static string Text(MongoCommand command) =>
        Marked().Replace($"{command}", match => JsonSerializer.Deserialize<string>(match.Groups[1].Value)![1..]);

    /// <summary>Plain statements where the text is that, and otherwise a script.</summary>
    public static OperationCode Read(string text, OperationSpec operation, DesignSpec design) =>
        new ScriptReader(new(design.Name, 1), (_, _) => { }).ReadOperation(text, Scope(operation, design));

    public static CommandScope Scope(OperationSpec operation, DesignSpec design) => new(
        [.. design.Collections.Select(each => each.Name)], [.. operation.Parameters.Keys], error => throw error);

    [GeneratedRegex("""params\[("=(?:[^"\\]|\\.)*")\]""")]
    private static partial Regex Marked();
}
