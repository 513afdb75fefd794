using System.Diagnostics;
using MongoDB.Bson;
using MongoDB.Driver;
using MongoDB.Driver.Core.Events;
using SchemaBench.Servers;
using SchemaBench.Testing;

namespace SchemaBench.Benchmarks.Harness;

/// <summary>What the work meter adds to the quickest of queries, against subscribers that do nothing.</summary>
internal static class MeterOverhead
{
    private const int WarmUpRounds = 100;
    private const int Rounds = 400;
    private const int QueriesInTurn = 50;
    private const string Database = "schemabench_meter";

    public static async Task RunAsync(Server server)
    {
        MongoClientSettings Plain()
        {
            // With equal settings, some of the ways would share a connection.
            var settings = MongoClientSettings.FromConnectionString(server.Uri);
            settings.ApplicationName = Guid.NewGuid().ToString();
            return settings;
        }

        Way[] ways =
        [
            new("empty subscribers", WithEmptySubscribers(Plain())),
            new("empty subscribers again", WithEmptySubscribers(Plain())),
            new("no subscribers", Plain()),
            new("meter, outside MeasureAsync", Plain().WithWorkMeter()),
            new("meter, inside MeasureAsync", Plain().WithWorkMeter(), Measures: true),
        ];
        await server.Client.DropDatabaseAsync(Database);
        await ways[0].Rows.InsertManyAsync(
            Enumerable.Range(0, QueriesInTurn).Select(id => new BsonDocument { ["_id"] = id, ["n"] = id }));
        try
        {
            await TakeTurnsAsync(ways);
        }
        finally
        {
            await server.Client.DropDatabaseAsync(Database);
        }

        Console.Out.WriteLine(
            $"MongoDB {server.Info.Version} ({server.Info.Kind}), {Rounds} rounds of {QueriesInTurn} finds by _id");
        HarnessBenchmarks.Print(
            ["client", "median>", "over empty subscribers>", "95% interval>", "allocated>"],
            ways.Select(way => Row(way, ways[0])));
    }

    private static async Task TakeTurnsAsync(Way[] ways)
    {
        var (order, random) = (ways.ToArray(), new Random(1));
        for (var round = -WarmUpRounds; round < Rounds; round++)
        {
            random.Shuffle(order);
            foreach (var way in order)
            {
                var (allocated, start) = (GC.GetTotalAllocatedBytes(precise: true), Stopwatch.GetTimestamp());
                await (way.Measures ? WorkMeter.MeasureAsync(way.Rows.Database.Client, way.AskAsync) : way.AskAsync());
                if (round >= 0)
                {
                    way.Times.Add(Stopwatch.GetElapsedTime(start).TotalNanoseconds / QueriesInTurn);
                    way.Bytes.Add((GC.GetTotalAllocatedBytes(precise: true) - allocated) / (double)QueriesInTurn);
                }
            }
        }
    }

    /// <summary>The median of the rounds' ratios. Its interval is by ranks, and so assumes no distribution.</summary>
    private static string[] Row(Way way, Way baseline)
    {
        var ratios = way.Times.Zip(baseline.Times, (own, other) => own / other).Order().ToList();
        var (middle, margin) = (Rounds / 2, (int)Math.Ceiling(0.98 * Math.Sqrt(Rounds)));
        return
        [
            way.Name,
            Units.Time(way.Times.Order().ElementAt(middle)),
            $"{ratios[middle]:F3}",
            $"{ratios[middle - margin - 1]:F3} to {ratios[middle + margin]:F3}",
            $"{Units.Count(way.Bytes.Order().ElementAt(middle))} B",
        ];
    }

    private static MongoClientSettings WithEmptySubscribers(MongoClientSettings settings)
    {
        settings.ClusterConfigurator = cluster =>
            cluster.Subscribe<CommandStartedEvent>(_ => { }).Subscribe<CommandSucceededEvent>(_ => { });
        return settings;
    }

    private sealed record Way(string Name, MongoClientSettings Settings, bool Measures = false)
    {
        public IMongoCollection<BsonDocument> Rows { get; } =
            new MongoClient(Settings).GetDatabase(Database).GetCollection<BsonDocument>("rows");

        public List<double> Times { get; } = [];

        public List<double> Bytes { get; } = [];

        public async Task AskAsync()
        {
            for (var id = 0; id < QueriesInTurn; id++)
            {
                await Rows.Find(new BsonDocument("_id", id)).ToListAsync();
            }
        }
    }
}
