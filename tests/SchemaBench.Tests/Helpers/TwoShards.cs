using SchemaBench.Servers;

namespace SchemaBench.Tests;

/// <summary>
/// A real cluster with logins: a config server, two shards of one member each, and a router. It starts on first use.
/// Its tests make it fail, so they share it as one class, whose tests run one at a time.
/// </summary>
public sealed class TwoShards : IDisposable
{
    private readonly Sandbox folder = new();
    private readonly List<IDisposable> parts = [];
    private readonly Lazy<Task> starting;

    public TwoShards() => starting = new(StartAsync);

    /// <summary>For a user who may do anything.</summary>
    public string Uri => UriOf("root");

    /// <summary>For a user with <c>readWriteAnyDatabase</c> and <c>enableSharding</c> alone.</summary>
    public string WriterUri => UriOf("writer");

    public IMongoClient Client { get; private set; }

    internal MongoProcess Router { get; private set; }

    internal List<Shard> Shards { get; } = [];

    public Task ReadyAsync() => starting.Value;

    public BsonDocument Run(string adminCommand) => Client.GetDatabase("admin").RunCommand<BsonDocument>(adminCommand);

    public void Dispose()
    {
        parts.Reverse();
        parts.ForEach(part => part.Dispose());
        folder.Dispose();
    }

    private string UriOf(string user) => $"mongodb://{user}:test@{Router.Host}/";

    private async Task StartAsync()
    {
        var (mongod, mongos) = (StockMongo.Mongod, StockMongo.Mongos);
        var key = folder.Write("key", "keyOfTheTests");
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(key, UnixFileMode.UserRead);
        }

        string[] login = ["--keyFile", key, "--setParameter", "scramSHA256IterationCount=5000"];
        async Task<OneMemberSet> SetAsync(string name, string role) =>
            Own(await OneMemberSet.StartAsync(mongod, name, [role, .. login]));

        var sets = await Task.WhenAll(
            SetAsync("config", "--configsvr"), SetAsync("a", "--shardsvr"), SetAsync("b", "--shardsvr"));
        Router = Own(await MongoProcess.StartAsync(mongos, ["--configdb", $"config/{sets[0].Process.Host}", .. login]));
        Client = AddRoot(Router.Host);
        Run("{ createUser: 'writer', pwd: 'test', roles: ['readWriteAnyDatabase', 'enableSharding'] }");
        foreach (var set in sets.Skip(1))
        {
            Run($"{{ addShard: '{set.Name}/{set.Process.Host}' }}");
            Shards.Add(new(set, AddRoot(set.Process.Host).GetDatabase("admin")));
        }
    }

    /// <summary>A server without users lets a client on its own machine make the first.</summary>
    private MongoClient AddRoot(string host)
    {
        using var nobody = new Connection($"mongodb://{host}/?directConnection=true&serverSelectionTimeoutMS=60000");
        nobody.Client.GetDatabase("admin").RunCommand<BsonDocument>("{ createUser: 'root', pwd: 'test', roles: ['root'] }");
        return Own(new Connection($"mongodb://root:test@{host}/?directConnection=true&serverSelectionTimeoutMS=60000")).Client;
    }

    private T Own<T>(T part)
        where T : IDisposable
    {
        lock (parts)
        {
            parts.Add(part);
        }

        return part;
    }

    internal sealed record Shard(OneMemberSet Set, IMongoDatabase Admin)
    {
        public BsonDocument Run(string adminCommand) => Admin.RunCommand<BsonDocument>(adminCommand);

        public async Task StepDownAsync()
        {
            Run("{ replSetStepDown: 1, secondaryCatchUpPeriodSecs: 0, force: true }");
            await Set.UntilPrimaryAsync();
        }
    }
}
