using MongoDB.Bson;
using MongoDB.Driver;

namespace SchemaBench.Queries;

/// <summary>Asks the server for a query's plan and its work. An explained write changes nothing.</summary>
internal sealed class Explainer(IMongoDatabase database, TimeSpan timeout, CancellationToken token)
{
    /// <summary>For one of <see cref="SentCommand.Queries"/>. A reply with no plan has the one stage "?".</summary>
    public Plan Explain(MongoCommand query)
    {
        var plan = Ask(query);
        return RoutedSkip.IsMisplanned(plan) ? RoutedSkip.Replan(query, Ask) : plan;
    }

    private Plan Ask(MongoCommand query)
    {
        var explain = new BsonDocument
        {
            ["explain"] = WireFormat.Write(query),
            ["verbosity"] = "executionStats",
            ["maxTimeMS"] = (int)Math.Min(int.MaxValue, timeout.TotalMilliseconds),
        };
        var plan = PlanReader.Read(database.RunCommand<BsonDocument>(explain, ReadPreference.Primary, token));
        return (plan ?? new Plan { Root = new PlanStage("?", [], []) }) with { Command = query };
    }
}
