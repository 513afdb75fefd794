using SchemaBench.Testing;

namespace SchemaBench.Tests.Testing;

/// <summary>Six orders of three customers, with no indexes, in a database of its own behind a metered client.</summary>
internal sealed class MeteredDatabase : IDisposable
{
    public MeteredDatabase(Action<MongoClientSettings> configure = null, string uri = null)
    {
        var settings = MongoClientSettings.FromConnectionString(uri ?? TestServer.Uri);
        configure?.Invoke(settings);
        Client = new MongoClient(settings.WithWorkMeter());
        Database = Client.GetDatabase($"meter_{Guid.NewGuid():N}");
        Orders.InsertMany(Enumerable.Range(1, 6).Select(id => new BsonDocument
        {
            ["_id"] = id,
            ["customer"] = id % 3,
            ["day"] = id,
            ["note"] = $"note {id}",
        }));
    }

    public MongoClient Client { get; }

    public IMongoDatabase Database { get; }

    public IMongoCollection<BsonDocument> Orders => this["orders"];

    public IMongoCollection<BsonDocument> this[string name] => Database.GetCollection<BsonDocument>(name);

    public static string Rules(MeasuredWork work) => string.Join(' ', work.Findings.Select(finding => finding.Rule));

    public void Index(string key, string collection = "orders", CreateIndexOptions options = null) =>
        this[collection].Indexes.CreateOne(new CreateIndexModel<BsonDocument>(key, options));

    public void Run(string command) => Database.RunCommand<BsonDocument>(command);

    public Task<MeasuredWork> MeasureAsync(Func<Task> call) => WorkMeter.MeasureAsync(Client, call);

    public Task<MeasuredWork> MeasureAsync(string command) =>
        MeasureAsync(() => Database.RunCommandAsync<BsonDocument>(command));

    public Task FindAsync(int id) => Orders.Find(new BsonDocument("_id", id)).ToListAsync();

    public void Dispose() => Client.DropDatabase(Database.DatabaseNamespace.DatabaseName);
}
