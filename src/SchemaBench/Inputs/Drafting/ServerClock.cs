using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Inputs;

/// <summary>Puts the time of a logged request in place of the server's clock, so that all designs agree.</summary>
internal static class ServerClock
{
    public static MongoCommand Stop(MongoCommand command, BsonDateTime now) => command with
    {
        Filter = In(command.Filter, now, isExpression: false),
        Pipeline = new(In(command.Pipeline.Body, now, isExpression: true).AsBsonArray),
        Change = command.Change switch
        {
            BsonArray stages => In(stages, now, isExpression: true),
            BsonDocument operators when operators.Document("$currentDate") is { } fields => Set(operators, fields, now),
            var other => other,
        },
    };

    private static BsonValue In(BsonValue value, BsonDateTime now, bool isExpression) => value switch
    {
        BsonString { Value: "$$NOW" } when isExpression => now,
        BsonArray items => new BsonArray(items.Select(item => In(item, now, isExpression))),
        BsonDocument fields => new BsonDocument(fields.Select(field => new BsonElement(
            field.Name, In(field.Value, now, TemplateBinder.HoldsExpression(field.Name, isExpression))))),
        _ => value,
    };

    private static BsonDocument Set(BsonDocument operators, BsonDocument fields, BsonDateTime now)
    {
        var set = new BsonDocument((operators.Document("$set") ?? []).Elements);
        foreach (var field in fields)
        {
            var isTimestamp = (field.Value as BsonDocument)?.Text("$type") == "timestamp";
            set[field.Name] = isTimestamp ? new BsonTimestamp((int)(now.MillisecondsSinceEpoch / 1000), 1) : now;
        }

        return new BsonDocument(operators.Where(each => each.Name != "$currentDate")).Set("$set", set);
    }
}
