using System.Diagnostics;
using MongoDB.Bson;
using MongoDB.Driver;
using SchemaBench.Servers;

namespace SchemaBench.Measuring;

/// <summary>
/// Times a request that is the same in every run, so that a comparison can tell a slow machine from slow code. Saved
/// runs hold its time, so it must never change.
/// </summary>
internal sealed class ReferenceRequest(IMongoDatabase database)
{
    private const int InTurn = 5;

    private static readonly BsonDocument Command = BsonDocument.Parse($$"""
        { aggregate: "{{DatabaseMarker.CollectionName}}", cursor: {}, pipeline: [
          { $project: { n: { $range: [0, 1000] } } },
          { $unwind: "$n" },
          { $group: { _id: { $mod: ["$n", 10] }, sum: { $sum: "$n" } } } ] }
        """);

    private readonly List<double> times = [];

    public double UsualNs => Math.Round(Averages.Middle(times));

    public async Task TakeTurnAsync()
    {
        for (var i = 0; i < InTurn; i++)
        {
            var started = Stopwatch.GetTimestamp();
            await database.RunCommandAsync<BsonDocument>(Command);
            times.Add(Stopwatch.GetElapsedTime(started).TotalNanoseconds);
        }
    }
}
