using SchemaBench.Servers;
using SchemaBench.Studies;
using SchemaBench.Studies.Portfolio;

namespace SchemaBench.Tests.Servers;

public class SeedingTests
{
    [Fact]
    public async Task Seed_AloneOrSideBySide_StoresTheSameDocumentsInTheSameOrder()
    {
        var workload = TestServer.Smoke(new PortfolioStudy(), "minutes=20");
        var design = workload.Study.Designs[0];
        await using var fixture = new Fixture(await TestServer.GetAsync(), workload, keep: false, Progress.Silent);
        string Stored(SeededDatabase seeded) =>
            Digest.Of(
                fixture
                    .Server.Client.GetDatabase(seeded.Name)
                    .GetCollection<BsonDocument>("bars")
                    .Find("{}")
                    .Project("{ _id: 0 }")
                    .ToEnumerable()
                    .Select(bar => bar.ToJson()));

        var alone = await fixture.ForReadsAsync(design, default);
        var together = await Task.WhenAll(
            Enumerable.Range(0, 3).Select(n => fixture.ForWriteAsync(design, $"{n}", default)));

        Assert.All(together, seeded => Assert.Equal(Stored(alone), Stored(seeded)));
    }

    [Fact]
    public async Task SmallCache_IsRoomyOnlyWhileSeeding()
    {
        await using var server = await TestServer.StartOwnAsync(cacheMb: 512);
        async Task<long?> CacheMbAsync() =>
            await SchemaBench.Servers.ServerFacts.CacheStatisticAsync(server.Admin, "maximum bytes configured") >> 20;

        var during = await server.SmallCache.EnlargeDuringAsync(async () =>
        {
            await server.SmallCache.EnlargeDuringAsync(CacheMbAsync);
            return await CacheMbAsync();
        });

        Assert.Equal((1024, 512), (during, await CacheMbAsync()));
    }

    [Fact]
    public void Batches_KeepEveryDocumentAndGiveALargeOneItsOwn()
    {
        var documents = Enumerable
            .Range(0, 25_000)
            .Select(n => new BsonDocument { ["n"] = n, ["text"] = new string('x', n == 12_000 ? 3_000_000 : 5) })
            .ToList();

        var batches = DocumentStream.Of(documents).Batches.ToList();

        Assert.Equal([10_000, 2000, 1, 10_000, 2999], batches.Select(batch => batch.Count));
        Assert.Equal(
            documents,
            batches
                .SelectMany(batch => new RawBsonDocument(batch.Array).Values)
                .Select(value => BsonDocument.Parse(value.ToJson())));
    }

    [Fact]
    public void Sharding_SendsTheManualsCommandsForADeclaredKeyOnly()
    {
        static IEnumerable<string> Commands(string version, string shardKey, params string[] indexes) =>
            Sharding
                .Commands("db", CollectionPlan.Parse("bars", null, indexes, null, shardKey), version)
                .Select(command => command.ToJson());

        Assert.Empty(Commands("5.0.31", null));
        Assert.Equal(
            [
                """{ "enableSharding" : "db" }""",
                """{ "shardCollection" : "db.bars", "key" : { "symbol" : "hashed" } }""",
            ],
            Commands("5.0.31", "{ symbol: 'hashed' }"));
        Assert.Equal(
            """{ "shardCollection" : "db.bars", "key" : { "a" : 1, "b" : 1 }, "unique" : true }""",
            Assert.Single(Commands("6.0.0", "{ a: 1, b: 1 }", "{ a: 1, b: 1 }, { unique: true }")));
        Assert.Single(Commands("10.0.0", "{ a: 1 }"));
    }

    [Theory]
    [InlineData("{ collation: { locale: 'fr' } }", "{ collation: { locale: 'simple' } }")]
    [InlineData(
        "{ timeseries: { timeField: 't', metaField: 'm' } }",
        "{ timeseries: { timeField: 't', metaField: 'm' } }")]
    public void Sharding_CollectionWithOptions_AddsWhatTheManualAsksFor(string options, string added) =>
        Assert.Equal(
            BsonDocument.Parse("{ shardCollection: 'db.c', key: { m: 1 } }").AddRange(BsonDocument.Parse(added)),
            Sharding.Commands("db", CollectionPlan.Parse("c", null, [], options, "{ m: 1 }"), "8.0.20").Last());

    /// <summary>MongoDB refuses a descending shard key, and a unique index that doesn't start with the key.</summary>
    [Fact]
    public void ShardKeys_OfBuiltInDesigns_ArePrefixesOfTheirUniqueIndexes()
    {
        var sharded = BuiltInStudies
            .All()
            .SelectMany(study => study.Designs)
            .SelectMany(design => design.Collections)
            .Where(c => c.ShardKey is not null)
            .ToList();

        Assert.Equal([1], sharded.SelectMany(collection => collection.ShardKey.Values).Distinct());
        Assert.All(sharded, collection =>
            Assert.All(collection.Indexes.Where(index => index.Flag("unique")), index =>
                Assert.Equal(
                    collection.ShardKey.Names,
                    index["key"].AsBsonDocument.Names.Take(collection.ShardKey.ElementCount))));
    }
}
