using SchemaBench.Measuring;
using SchemaBench.Studies.Client;

namespace SchemaBench.Tests.Studies.Client;

public class ClientStudyTests
{
    private static readonly Workload Workload = TestServer.Smoke(new ClientStudy());
    private static readonly Warehouse Source = (Warehouse)Workload.Source;

    [Fact]
    public async Task MemoryCached_AnswersFromMemory_ButNotWithAnotherDatabasesProduct()
    {
        await using var first = await SeedAsync("memory-cached");
        await using var second = await SeedAsync("memory-cached");
        await first.AskAsync(Operations.HotRead, 7);

        await first.Database.DropCollectionAsync("products");
        await second.Database.DropCollectionAsync("products");

        Assert.Equal(Source.Find(7), await first.AskAsync(Operations.HotRead, 7));
        Assert.Null(await second.AskAsync(Operations.HotRead, 7));
    }

    /// <summary>A standalone accepts its setting, which lets us check a design that a run there would skip.</summary>
    [Fact]
    public async Task SecondaryPreferred_WithItsOwnClient_GivesTheRightAnswer()
    {
        await using var seeded = await SeedAsync("secondary-preferred");
        using var session = Open(seeded);

        Assert.True(seeded.Design.NeedsReplicaSet);
        Assert.Equal(ReadPreference.SecondaryPreferred, session.Database.Settings.ReadPreference);
        Assert.Equal(Source.Find(7), await session.AskAsync(seeded.Design.Handlers[Operations.HotRead.Name], 7));
    }

    [Theory]
    [InlineData("w1", "{ w: 1, j: false }", false)]
    [InlineData("journaled", "{ w: 1, j: true }", false)]
    [InlineData("majority", "{ w: 'majority' }", true)]
    public async Task Write_WithItsConcern_IsStored(string design, string concern, bool needsReplicaSet)
    {
        await using var seeded = await SeedAsync(design);
        using var session = Open(seeded);
        var delivery = Source.DeliveryAt(0);

        await session.AskAsync(seeded.Design.Handlers[Operations.Write.Name], delivery);

        Assert.Equal(needsReplicaSet, seeded.Design.NeedsReplicaSet);
        Assert.Equal(BsonDocument.Parse(concern), session.Database.Settings.WriteConcern.ToBsonDocument());
        Assert.Equal(
            Source.After([delivery]).Products().Sum(p => p.Stock), await seeded.AskAsync(Operations.TotalStock, ""));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(8)]
    [InlineData(100)]
    public void Pool_HasTheSizeInItsName(int size)
    {
        var settings = new MongoClientSettings { MaxConnectionPoolSize = 3 };

        Find($"pool-{size}").ConfigureClient(settings);

        Assert.Equal(size, settings.MaxConnectionPoolSize);
    }

    [Fact]
    public void Updates_Checks_StartWithTheTotalAndCoverEveryProduct()
    {
        Delivery[][] requests = [Operations.Updates.Request(Source, 0), Operations.Updates.Request(Source, 1)];
        var after = Operations.Updates.Apply(Source, requests);

        var answers = Operations.Updates.Checks(after, requests).Select(c => c.Read.Expect(after, c.Request)).ToList();

        Assert.Equal(Source.Products().Sum(p => p.Stock) + requests.Sum(all => all.Sum(d => d.Amount)), answers[0]);
        Assert.Equal(after.Products(), answers.Skip(1).SelectMany(page => (List<Product>)page));
    }

    private static Design Find(string name) => Workload.Designs.Single(design => design.Name == name);

    private static Task<TestServer.Seeded> SeedAsync(string design) => TestServer.SeedAsync(Workload, Find(design));

    private static DesignSession Open(TestServer.Seeded seeded) => new(
        seeded.Fixture.Server,
        seeded.Design,
        seeded.Database.DatabaseNamespace.DatabaseName,
        TimeSpan.FromSeconds(30),
        CancellationToken.None);
}
