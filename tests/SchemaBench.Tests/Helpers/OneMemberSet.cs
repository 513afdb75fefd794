[assembly: AssemblyFixture(typeof(SchemaBench.Tests.OneMemberSet.SharedOne))]

namespace SchemaBench.Tests;

/// <summary>A real replica set of one member, with MongoDB's fail points turned on.</summary>
public sealed class OneMemberSet : IDisposable
{
    private static readonly Lazy<Task<OneMemberSet>> Shared = new(() => StartAsync());

    private OneMemberSet(MongoProcess process, string name) =>
        (Process, Name, Client) = (process, name, new MongoClient($"mongodb://{process.Host}/?directConnection=true"));

    public string Name { get; }

    public string Uri => $"mongodb://{Process.Host}/?replicaSet={Name}";

    public IMongoClient Client { get; }

    internal MongoProcess Process { get; }

    /// <summary>For tests that neither stop it nor make it fail.</summary>
    public static async Task<string> SharedUriAsync() => (await Shared.Value).Uri;

    /// <summary>The arguments may give it a role in a cluster.</summary>
    public static async Task<OneMemberSet> StartAsync(string mongod = null, string name = "one", params string[] arguments)
    {
        var process = await MongoProcess.StartAsync(
            mongod ?? StockMongo.Mongod, ["--replSet", name, "--oplogSize", "100", .. arguments]);
        var set = new OneMemberSet(process, name);
        try
        {
            var configServer = arguments.Contains("--configsvr") ? "configsvr: true," : "";
            await set.RunAsync($"{{ replSetInitiate: {{ _id: '{name}', {configServer} members: [{{ _id: 0, host: '{process.Host}' }}] }} }}");
            await set.UntilPrimaryAsync();
            return set;
        }
        catch
        {
            set.Dispose();
            throw;
        }
    }

    public Task<BsonDocument> RunAsync(string adminCommand) =>
        Client.GetDatabase("admin").RunCommandAsync<BsonDocument>(adminCommand);

    /// <summary>It elects itself again after a second.</summary>
    public async Task StepDownAsync()
    {
        await RunAsync("{ replSetStepDown: 1, secondaryCatchUpPeriodSecs: 0, force: true }");
        await UntilPrimaryAsync();
    }

    public Task UntilPrimaryAsync() => ToolProcess.UntilAsync(
        () => Client.GetDatabase("admin").RunCommand<BsonDocument>("{ hello: 1 }")["isWritablePrimary"].AsBoolean,
        "it was primary");

    public void Dispose()
    {
        ClusterRegistry.Instance.UnregisterAndDisposeCluster(Client.Cluster);
        Client.Dispose();
        Process.Dispose();
    }

    public sealed class SharedOne : IDisposable
    {
        public void Dispose()
        {
            if (Shared.IsValueCreated && Shared.Value.IsCompletedSuccessfully)
            {
                Shared.Value.GetAwaiter().GetResult().Dispose();
            }
        }
    }
}
