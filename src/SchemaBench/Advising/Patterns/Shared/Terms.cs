using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>Builds the documents, expressions and stages that the patterns write.</summary>
internal static class Terms
{
    public static BsonDocument Doc(params IEnumerable<(string Name, BsonValue Value)> fields) =>
        new(fields.Select(field => new BsonElement(field.Name, field.Value)));

    /// <summary>An operator with a list of operands.</summary>
    public static BsonDocument Op(string name, params IEnumerable<BsonValue> operands) =>
        new(name, new BsonArray(operands));

    public static Stage Match(BsonValue filter) => new("$match", filter);

    public static MongoCommand Aggregate(string collection, params IEnumerable<Stage> stages) =>
        new(CommandKind.Aggregate, collection) { Pipeline = new(Tidy(stages)) };

    /// <summary>With neighbouring filters as one, and no empty ones.</summary>
    public static List<Stage> Tidy(IEnumerable<Stage> stages)
    {
        var tidy = new List<Stage>();
        foreach (var stage in stages.Where(stage => stage != Match(new BsonDocument())))
        {
            if (IsFilter(stage) && tidy is [.., var last] && IsFilter(last))
            {
                tidy[^1] = Match(Conjuncts.Join([.. Conjuncts.Of(last.Fields), .. Conjuncts.Of(stage.Fields)]));
            }
            else
            {
                tidy.Add(stage);
            }
        }

        return tidy;
    }

    /// <summary>Whether it is a <c>$match</c> that is spelled out.</summary>
    public static bool IsFilter(Stage stage) => stage is { Name: "$match", Argument: BsonDocument };

    /// <summary>Whether it gives the same each time, and reads only the fields that it names.</summary>
    public static bool IsRepeatable(BsonValue value) => value switch
    {
        BsonString text => text.Value is not ("$$NOW" or "$$CLUSTER_TIME" or "$$USER_ROLES"),
        BsonDocument fields when fields.Names.Any(name => name is "$rand" or "$sampleRate" or "$function" or "$where"
            or "$text" or "$meta" or "$near" or "$nearSphere" or "$getField" or "$jsonSchema") => false,
        _ => value.Children().All(IsRepeatable),
    };
}
