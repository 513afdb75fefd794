using System.Diagnostics;
using Bogus;
using MongoDB.Bson;
using MongoDB.Bson.IO;
using MongoDB.Driver;
using SchemaBench.Servers;
using SchemaBench.Studies.Portfolio;

namespace SchemaBench.Benchmarks.Harness;

/// <summary>Seeding against its ceiling and against the plain way, in turns, with no index but <c>_id</c>.</summary>
internal static class SeedingRate
{
    private const int Rounds = 5;
    private static readonly Market Market = new(seed: 1, MarketSize.Large with { Minutes = 72 });

    public static async Task RunAsync(Server server)
    {
        var design = new BarsOnly();
        var encoded = DocumentStream.Of(Market.Bars()).Batches.ToList();
        Task Seed(IMongoDatabase database) =>
            new Seeder(server, Progress.Silent).SeedAsync(database, design, Market, null, default);
        async Task SendEncoded(IMongoDatabase database)
        {
            await new Seeder(server, Progress.Silent).SeedAsync(
                database,
                new BarsOnly(empty: true),
                Market,
                null,
                default);
            foreach (var batch in encoded)
            {
                var documents = new RawBsonArray(new ByteArrayBuffer(batch.Array, isReadOnly: true));
                await database.RunCommandAsync<BsonDocument>(
                    new BsonDocument { ["insert"] = "bars", ["documents"] = documents });
            }
        }

        (string Name, int Databases, Func<IMongoDatabase, Task> Fill)[] ways =
        [
            ("the plain way", 1, PlainAsync),
            ("pre-encoded", 1, SendEncoded),
            ("SchemaBench", 1, Seed),
            ("pre-encoded", 2, SendEncoded),
            ("SchemaBench", 2, Seed),
        ];
        var trials = ways.ToDictionary(way => way, _ => new List<Trial>());
        for (var round = 0; round <= Rounds; round++)
        {
            foreach (var way in ways)
            {
                trials[way].Add(await MeasureAsync(server, way.Databases, way.Fill));
            }
        }

        // The first round is the warm-up. Ratios are taken within each round.
        static double Median(IEnumerable<double> rounds) => Averages.Median(rounds.Skip(1));
        static string Against(List<Trial> own, List<Trial> other) =>
            Units.Ratio(Median(own.Zip(other, (a, b) => a.BarsPerSecond / b.BarsPerSecond)));
        HarnessBenchmarks.Print(
            ["way", "databases>", "bars/s>", "of pre-encoded>", "of plain>", "client CPU>", "server CPU>"],
            ways.Select(way => new[]
            {
                way.Name,
                $"{way.Databases}",
                Units.Count(Median(trials[way].Select(trial => trial.BarsPerSecond))),
                Against(trials[way], trials[("pre-encoded", way.Databases, SendEncoded)]),
                Against(trials[way], trials[ways[0]]),
                Units.Time(Median(trials[way].Select(trial => trial.ClientNsPerBar))),
                Units.Time(Median(trials[way].Select(trial => trial.ServerNsPerBar))),
            }));
    }

    private static async Task<Trial> MeasureAsync(Server server, int count, Func<IMongoDatabase, Task> fill)
    {
        var databases = Enumerable
            .Range(0, count)
            .Select(_ => server.Client.GetDatabase(OwnDatabases.NewName("seeding")))
            .ToList();
        await Task.WhenAll(
            databases.Select(database => DatabaseMarker.WriteAsync(database, "harness", "seeding", default)));
        var bars = count * Market.BarCount;
        var (clientBefore, serverBefore) = (Environment.CpuUsage.TotalTime, ServerFacts.CpuSeconds(server.Admin));
        var clock = Stopwatch.StartNew();
        await Task.WhenAll(databases.Select(database => Task.Run(() => fill(database))));
        var trial = new Trial(
            bars / clock.Elapsed.TotalSeconds,
            (Environment.CpuUsage.TotalTime - clientBefore).TotalNanoseconds / bars,
            (ServerFacts.CpuSeconds(server.Admin) - serverBefore) * 1e9 / bars ?? double.NaN);
        await Task.WhenAll(databases.Select(OwnDatabases.DropAsync));
        return trial;
    }

    private static async Task PlainAsync(IMongoDatabase database)
    {
        var symbols = Market.Bars().Take(4200).Select(bar => bar.Symbol).ToArray();
        var faker = new Faker<Bar>()
            .UseSeed(1)
            .RuleFor(bar => bar.Symbol, f => f.PickRandom(symbols))
            .RuleFor(bar => bar.Volume, f => f.Random.Long(100, 50_000_000))
            .RuleFor(bar => bar.Opening, f => f.Random.Double(20, 500))
            .RuleFor(bar => bar.Closing, (f, bar) => bar.Opening + f.Random.Double(-0.2, 0.2))
            .RuleFor(bar => bar.High, (_, bar) => Math.Max(bar.Opening, bar.Closing))
            .RuleFor(bar => bar.Low, (_, bar) => Math.Min(bar.Opening, bar.Closing))
            .RuleFor(bar => bar.Start, f => DateTime.UnixEpoch.AddMinutes(f.IndexFaker / symbols.Length))
            .RuleFor(bar => bar.End, (_, bar) => bar.Start.AddMinutes(1));
        for (var left = Market.BarCount; left > 0; left -= 10_000)
        {
            await database.GetCollection<Bar>("bars").InsertManyAsync(faker.Generate((int)Math.Min(left, 10_000)));
        }
    }

    private sealed record Trial(double BarsPerSecond, double ClientNsPerBar, double ServerNsPerBar);

    private sealed class BarsOnly : Design<Market>
    {
        public BarsOnly(bool empty = false)
            : base("bars", "") => Collection("bars", market => empty ? [] : market.Bars());
    }
}
