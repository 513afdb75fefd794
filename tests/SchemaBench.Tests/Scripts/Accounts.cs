using System.Collections.Concurrent;
using MongoDB.Bson.Serialization;
using MongoDB.Driver.Core.Events;
using SchemaBench.Queries;
using SchemaBench.Servers;

namespace SchemaBench.Tests.Scripts;

/// <summary>Runs code on a replica set, in a database whose three <c>rows</c> each start with <c>n: 0</c>.</summary>
internal sealed class Accounts : IDisposable
{
    private readonly ConcurrentQueue<BsonDocument> sent = [];
    private readonly Connection connection;
    private readonly IMongoDatabase database;

    public Accounts(string uri)
    {
        connection = new Connection(uri, settings => settings.ClusterConfigurator = cluster =>
            cluster.Subscribe<CommandStartedEvent>(started =>
                sent.Enqueue(BsonSerializer.Deserialize<BsonDocument>(started.Command.ToBson()))));
        database = connection.Client.GetDatabase($"accounts_{Guid.NewGuid():N}");
        Rows.InsertMany(Enumerable.Range(1, 3).Select(id => new BsonDocument { ["_id"] = id, ["n"] = 0 }));
    }

    public string AppName => connection.Client.Settings.ApplicationName;

    /// <summary>By the last run, with all that the driver added.</summary>
    public List<BsonDocument> Sent { get; private set; }

    public string SentNames => string.Join(' ', Sent.Select(command => command.FirstName()));

    /// <summary>Each row's <c>n</c>, as in <c>1 0 0</c>.</summary>
    public string Balances => string.Join(' ', Rows.Find("{}").Sort("{ _id: 1 }").ToList().Select(row => row["n"]));

    public IMongoCollection<BsonDocument> Rows => database.GetCollection<BsonDocument>("rows");

    public async Task<BsonValue> RunAsync(string code, bool isTimed = true)
    {
        var handler = Scripted.Load(Scripted.Study(code)).Designs[0].Handlers["ask"];
        sent.Clear();
        try
        {
            return (BsonValue)await handler.AskAsync(database, new FileRequest(new("n", 3)), isTimed);
        }
        finally
        {
            Sent = [.. sent.Where(command => command.ElementCount > 0 && !SentCommand.IsHandshake(command.FirstName()))];
        }
    }

    public void Dispose()
    {
        connection.Client.DropDatabase(database.DatabaseNamespace.DatabaseName);
        connection.Dispose();
    }
}
