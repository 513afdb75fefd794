using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>The part of a command that an index can serve.</summary>
internal sealed record IndexableQuery(BsonDocument Filter, BsonDocument Sort)
{
    public static IndexableQuery Of(MongoCommand command)
    {
        if (command.Kind != CommandKind.Aggregate)
        {
            return new(command.Filter as BsonDocument ?? [], command.Sort as BsonDocument ?? []);
        }

        var leading = command.Pipeline.Stages.TakeWhile(stage => stage.Name is "$match" or "$sort").ToList();
        var filters = leading.Where(stage => stage.Name == "$match").Select(stage => stage.Fields).ToList();
        return new(
            filters.Count <= 1 ? filters.FirstOrDefault([]) : new BsonDocument("$and", new BsonArray(filters)),
            leading.FindLast(stage => stage.Name == "$sort")?.Fields ?? []);
    }

    /// <summary>From the command where the explain repeats it; else from what the planner shows.</summary>
    public static IndexableQuery Of(Plan plan)
    {
        var typed = plan.Command is null ? null : Of(plan.Command);
        if (typed is not null && typed.Filter.ElementCount + typed.Sort.ElementCount > 0)
        {
            return typed;
        }

        var sortPatterns = plan.Stages.Select(stage => stage.Fields.Document("sortPattern")).OfType<BsonDocument>();
        var sortAfterQuery = plan.Stages
            .FirstOrDefault(stage => stage is { Name: "$sort", Inputs: [{ Name: not ['$', ..] }] });
        var sort = sortPatterns.FirstOrDefault() ?? sortAfterQuery?.Argument.Document("sortKey");
        return new IndexableQuery(plan.ParsedQuery ?? [], sort ?? []);
    }
}
