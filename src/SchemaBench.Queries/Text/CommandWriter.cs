using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>Writes a command as people type it in mongosh.</summary>
internal static class CommandWriter
{
    public static string Write(MongoCommand command)
    {
        var (filter, change) = (command.Filter, command.Change ?? new BsonDocument());
        var replaces = change is BsonDocument fields && !fields.FirstName().StartsWith('$');
        var options = Options(command);
        return ShellWriter.Collection(command.Collection) + command.Kind switch
        {
            CommandKind.Find => Find(command),
            CommandKind.Aggregate => Call("aggregate", command.Pipeline.Body, options),
            CommandKind.Count => Call("countDocuments", filter, options),
            CommandKind.EstimatedCount => Call("estimatedDocumentCount", options),
            CommandKind.Distinct => Call("distinct", command.Key ?? "", filter, options),
            CommandKind.Insert when command.Documents is BsonArray and [var one] => Call("insertOne", one, options),
            CommandKind.Insert => Call("insertMany", command.Documents ?? new BsonArray(), options),
            CommandKind.UpdateOne => Call(replaces ? "replaceOne" : "updateOne", filter, change, options),
            CommandKind.UpdateMany => Call("updateMany", filter, change, options),
            CommandKind.DeleteOne => Call("deleteOne", filter, options),
            CommandKind.DeleteMany => Call("deleteMany", filter, options),
            CommandKind.FindAndUpdate =>
                Call(replaces ? "findOneAndReplace" : "findOneAndUpdate", filter, change, options),
            _ => Call("findOneAndDelete", filter, options),
        };
    }

    private static string Find(MongoCommand command)
    {
        var options = command.Options.ElementCount > 0 ? command.Options : null;
        var projection = command.Projection as BsonDocument ?? (options is null ? null : []);
        var chained = Parts(command).Where(part => part is not { Name: "projection", Value: BsonDocument });
        return Call("find", command.Filter, projection, options)
            + string.Concat(chained.Select(part => Call(part.Name, part.Value)));
    }

    private static BsonDocument? Options(MongoCommand command)
    {
        var options = new BsonDocument(Parts(command).Concat(command.Options.Select(option => option.Name == "new"
            ? new BsonElement("returnDocument", option.Value.ToBoolean() ? "after" : "before")
            : option)));
        return options.ElementCount > 0 ? options : null;
    }

    private static BsonDocument Parts(MongoCommand command) => new()
    {
        { "projection", command.Projection, command.Projection is not null },
        { "sort", command.Sort, command.Sort is not null },
        { "skip", command.Skip, command.Skip is not null },
        { "limit", command.Limit, command.Limit is not null },
        { "collation", command.Collation, command.Collation is not null },
    };

    private static string Call(string method, params BsonValue?[] arguments) =>
        $".{method}({string.Join(", ", arguments.OfType<BsonValue>().Select(ShellWriter.Source))})";
}
