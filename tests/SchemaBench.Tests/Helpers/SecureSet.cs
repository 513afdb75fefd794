using SchemaBench.Servers;

namespace SchemaBench.Tests;

/// <summary>
/// A real replica set of three members that requires TLS from a private authority, and a login. It starts on first
/// use. The user <c>app</c> has <c>readWriteAnyDatabase</c> alone, and so has the certificate in <c>client.pem</c>.
/// </summary>
public sealed class SecureSet : IDisposable
{
    public const string Password = "hunter2-Xq9";

    private readonly Sandbox files = new();
    private readonly Lazy<Task> starting;
    private Connection root;

    public SecureSet() => starting = new(StartAsync);

    public IMongoClient Root => root.Client;

    internal List<MongoProcess> Members { get; } = [];

    private string Hosts => string.Join(',', Members.Select(member => member.Host));

    /// <summary>In the template, HOSTS stands for the members, FILES for the folder of certificates, and APP for a login.</summary>
    public async Task<string> UriAsync(string template = "APP@HOSTS/?replicaSet=three&tls=true&tlsCAFile=FILES/ca.pem")
    {
        _ = StockMongo.Mongod;
        await starting.Value;
        return Fill(template);
    }

    public Task<BsonDocument> RunAsync(string adminCommand) =>
        Root.GetDatabase("admin").RunCommandAsync<BsonDocument>(adminCommand);

    internal async Task<MongoProcess> PrimaryAsync()
    {
        var host = (await RunAsync("{ hello: 1 }"))["me"].AsString;
        return Members.Single(member => member.Host == host);
    }

    /// <summary>It hands over to another member as soon as one has caught up.</summary>
    public Task StepDownAsync() => RunAsync("{ replSetStepDown: 61, secondaryCatchUpPeriodSecs: 60 }");

    public void Dispose()
    {
        root?.Dispose();
        Members.ForEach(member => member.Dispose());
        files.Dispose();
    }

    private string Fill(string template) => "mongodb://" + template
        .Replace("APP", $"app:{Password}")
        .Replace("HOSTS", Hosts)
        .Replace("FILES/", Uri.EscapeDataString(files.Folder + Path.DirectorySeparatorChar));

    private async Task StartAsync()
    {
        using var own = new MadeCertificates("Our authority");
        using var other = new MadeCertificates("Another authority");
        files.Write("other-ca.pem", other.Authority);
        files.Write("both.pem", $"# Both, as Windows saves them\n{other.Authority}\n{own.Authority}".ReplaceLineEndings("\r\n"));
        files.Write("client.pem", own.Issue("CN=client"));
        files.Write("locked.pem", own.Issue("CN=client", Password));
        files.Write("stranger.pem", own.Issue("CN=stranger"));
        var key = files.Write("key", "0123456789abcdef");
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(key, UnixFileMode.UserRead);
        }

        string[] arguments =
        [
            "--replSet", "three", "--oplogSize", "100", "--keyFile", key, "--tlsMode", "requireTLS",
            "--tlsCAFile", files.Write("ca.pem", own.Authority), "--tlsAllowConnectionsWithoutCertificates",
            "--tlsCertificateKeyFile", files.Write("server.pem", own.Issue("CN=member, O=Set")),
        ];
        Members.AddRange(await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => MongoProcess.StartAsync(StockMongo.Mongod, arguments))));

        // Until there is a user, a connection from the same machine may make one. The first member stands alone
        // until then, as it is elected at once where three would wait for the election's timeout.
        const string Tls = "tls=true&tlsCAFile=FILES/ca.pem&serverSelectionTimeoutMS=120000";
        using (var first = new Connection(Fill($"{Members[0].Host}/?directConnection=true&{Tls}")))
        {
            var admin = first.Client.GetDatabase("admin");
            admin.RunCommand<BsonDocument>($"{{ replSetInitiate: {{ _id: 'three', members: [{{ _id: 0, host: '{Members[0].Host}' }}] }} }}");
            await ToolProcess.UntilAsync(() => admin.RunCommand<BsonDocument>("{ hello: 1 }")["isWritablePrimary"].AsBoolean, "it was primary");
            admin.RunCommand<BsonDocument>($"{{ createUser: 'root', pwd: '{Password}', roles: ['root'] }}");
        }

        root = new Connection(Fill($"root:{Password}@HOSTS/?replicaSet=three&{Tls}"));
        foreach (var (id, member) in Members.Index().Skip(1))
        {
            var config = (await RunAsync("{ replSetGetConfig: 1 }"))["config"].AsBsonDocument;
            config["members"].AsBsonArray.Add(new BsonDocument { ["_id"] = id, ["host"] = member.Host });
            config["version"] = config["version"].AsInt32 + 1;
            config["settings"]["heartbeatIntervalMillis"] = 300;
            config["settings"]["electionTimeoutMillis"] = 60_000;
            config.Remove("term");
            await Root.GetDatabase("admin").RunCommandAsync<BsonDocument>(new BsonDocument("replSetReconfig", config));
            await ToolProcess.UntilAsync(
                () => RunAsync("{ replSetGetStatus: 1 }").Result["votingMembersCount"] == id + 1, "the member had joined");
        }

        const string Role = "roles: [{ role: 'readWriteAnyDatabase', db: 'admin' }], writeConcern: { w: 3 }";
        await RunAsync($"{{ createUser: 'app', pwd: '{Password}', {Role} }}");
        await Root.GetDatabase("$external").RunCommandAsync<BsonDocument>($"{{ createUser: 'CN=client', {Role} }}");
    }
}
