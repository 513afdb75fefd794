using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>
/// Stands for <c>params.NAME</c> in a value. It is BSON's JavaScript type, which shell text gives for nothing else.
/// </summary>
internal static class Placeholder
{
    public static BsonValue For(string name) => new BsonJavaScript(name);

    public static IEnumerable<string> NamesIn(BsonValue value) =>
        value is BsonJavaScript placeholder ? [placeholder.Code] : value.Children().SelectMany(NamesIn);
}
