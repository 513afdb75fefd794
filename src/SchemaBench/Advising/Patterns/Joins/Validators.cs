using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>Reads a collection's validator.</summary>
internal static class Validators
{
    /// <summary>Whether it may refuse a document that passes today, once that has a field it doesn't name.</summary>
    public static bool RefusesNewFields(CollectionSpec collection)
    {
        var options = collection.Options;
        if (options.Text("validationAction") == "warn" || options.Text("validationLevel") == "off")
        {
            return false;
        }

        return Filters.Leaves(options.Document("validator") ?? [])
            .Any(leaf => leaf is { Operator: "$jsonSchema", Value: BsonDocument schema } && IsClosed(schema));
    }

    private static bool IsClosed(BsonDocument schema)
    {
        string[] combinations = ["allOf", "anyOf", "oneOf"];
        return schema.GetValue("additionalProperties", true) != true
            || schema.Contains("maxProperties")
            || combinations.SelectMany(schema.Documents).Any(IsClosed);
    }
}
