using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench;

/// <summary>Turns an index as people write it into the document that <c>createIndexes</c> takes.</summary>
internal static class IndexReader
{
    /// <summary>Reads the arguments of <c>createIndex</c>: a key, or a key and options.</summary>
    public static BsonDocument Parse(string text) => Of(ShellReader.ReadArguments(text));

    /// <summary>From the arguments of <c>createIndex</c>.</summary>
    public static BsonDocument Of(BsonValue[] arguments) =>
        arguments switch
        {
            [BsonDocument { ElementCount: > 0 } key] => Plain(key),
            [BsonDocument { ElementCount: > 0 } key, BsonDocument options] => Plain(key).Merge(options, true),
            _ => throw new ShellSyntaxException(
                "An index is a key, or a key and options: { a: 1 }, { unique: true }.", 1, 1),
        };

    /// <summary>An index with the name that the shell would give it.</summary>
    public static BsonDocument Plain(BsonDocument key) =>
        new() { ["key"] = key, ["name"] = IndexSpec.DefaultName(key) };
}
