using SchemaBench.Results;
using SchemaBench.Servers;

namespace SchemaBench.Tests.Servers;

/// <summary>On a real replica set of three members, with TLS and logins.</summary>
public class SecureSetTests(SecureSet set) : IClassFixture<SecureSet>
{
    private const string Trusting = "replicaSet=three&tls=true&tlsCAFile=FILES/ca.pem";
    private const string ByCertificate = $"HOSTS/?{Trusting}&authMechanism=MONGODB-X509&authSource=$external";

    private static readonly string Small = Sandbox.InRepository("tests/SchemaBench.Tests/Cases/small.yaml");

    [Theory]
    [InlineData($"APP@HOSTS/?{Trusting}")]
    [InlineData("APP@HOSTS/?ssl=true&TLSCAFILE=FILES/both.pem")]
    [InlineData("APP@HOSTS/?tls=true&tlsAllowInvalidCertificates=true")]
    [InlineData("APP@HOSTS/?tls=true&tlsInsecure=true")]
    [InlineData($"{ByCertificate}&tlsCertificateKeyFile=FILES/client.pem")]
    [InlineData($"{ByCertificate}&tlsCertificateKeyFile=FILES/locked.pem&tlsCertificateKeyFilePassword={SecureSet.Password}")]
    public async Task Uri_AsMongoshTakesIt_Connects(string template)
    {
        await using var server = await ConnectAsync(await set.UriAsync(template));

        Assert.Equal(Topology.ReplicaSet, server.Info.Topology);
    }

    [Fact]
    public async Task Certificate_ForAnotherName_IsRefusedUnlessTheUriAllowsIt()
    {
        await set.UriAsync();
        var uri = await set.UriAsync(
            $"APP@localhost:{(await set.PrimaryAsync()).Port}/?directConnection=true&tls=true&tlsCAFile=FILES/ca.pem");

        var refusal = await Assert.ThrowsAsync<ServerException>(() => ConnectAsync(uri));

        Assert.Contains("Its certificate is for member.", refusal.Message);
        await (await ConnectAsync($"{uri}&tlsAllowInvalidHostnames=true")).DisposeAsync();
    }

    /// <summary>The driver is told to wait for an hour, so the test ends only if the cause is found sooner.</summary>
    [Theory(Timeout = 120_000)]
    [InlineData("APP@HOSTS/?tls=true", "issued by CN=Our authority, is not trusted")]
    [InlineData("APP@HOSTS/?tls=true&tlsCAFile=FILES/other-ca.pem", "in the URI's tlsCAFile")]
    [InlineData("APP@HOSTS/?replicaSet=three", "If it requires TLS, add tls=true")]
    [InlineData("APP@HOSTS/?replicaSet=tree&tls=true&tlsCAFile=FILES/ca.pem", "is a member of 'three'")]
    [InlineData($"app:wrong-password@HOSTS/?{Trusting}", "refused the login. Check the URI's user")]
    [InlineData($"HOSTS/?{Trusting}", "refused the login")]
    [InlineData($"{ByCertificate}&tlsCertificateKeyFile=FILES/stranger.pem", "is a user in $external")]
    public async Task Uri_ThatCannotWork_GetsItsRealCause(string template, string cause)
    {
        var uri = await set.UriAsync($"{template}&serverSelectionTimeoutMS=3600000");

        var refusal = await Assert.ThrowsAsync<ServerException>(
            () => Server.ConnectAsync("uri", uri, null, false, TestContext.Current.CancellationToken));

        Assert.Contains(cause, refusal.Message);
        Assert.DoesNotContain(SecureSet.Password, refusal.Message);
    }

    [Theory]
    [InlineData("tlsCAFile=FILES/none.pem", "tlsCAFile can't be read")]
    [InlineData("tlsCAFile=FILES/key", "holds no certificate")]
    [InlineData("tlsCertificateKeyFile=FILES/ca.pem", "a certificate and its key")]
    [InlineData("tlsCertificateKeyFile=FILES/locked.pem", "tlsCertificateKeyFilePassword must give")]
    public async Task File_ThatIsNoCertificate_IsNamed(string option, string message)
    {
        var uri = await set.UriAsync($"APP@HOSTS/?tls=true&{option}");

        Assert.Contains(message, Assert.Throws<InputException>(() => Connection.Parse(uri)).Message);
    }

    [Fact]
    public async Task Advise_ForAUserWhoMayOnlyReadAndWrite_FindsTheIndexAndLeavesNothing()
    {
        using var sandbox = new Sandbox();
        sandbox.Environment[ServerOptions.UriVariable] = await set.UriAsync();

        var outcome = await sandbox.RunAsync(
            $"advise {Small} --set orders.count=20000 --allow indexes --edge-cases 0 --budget 10m --out out");

        outcome.Expect(0, "db.orders.createIndex({ s");
        Assert.DoesNotContain(SecureSet.Password, outcome.Output + outcome.Errors + File.ReadAllText(sandbox.Path("out/result.json")));
        Assert.DoesNotContain(set.Root.ListDatabaseNames().ToList(), name => name.StartsWith("schemabench", StringComparison.Ordinal));
    }

    [Fact(Timeout = 240_000)]
    public async Task Seeding_WithAMemberDown_Finishes()
    {
        var uri = await set.UriAsync();
        var primary = await set.PrimaryAsync();
        var down = set.Members.First(member => member != primary);
        down.Kill();
        try
        {
            var result = await TestServer.VerifyAsync(OutageTests.Shop(), uri: uri).WaitAsync(TestContext.Current.CancellationToken);

            Assert.All(result.Cases, item => Assert.Equal(CaseStatus.Correct, item.Status));
        }
        finally
        {
            await down.RestartAsync();
        }
    }

    [Fact]
    public async Task StepDown_WhileOneDesignIsSeeded_FailsNoDesign()
    {
        var (uri, log) = (await set.UriAsync(), new StringWriter());
        var old = await set.PrimaryAsync();
        const string Pause = "hangAfterStartingIndexBuildUnlocked";
        var armed = await set.RunAsync($"{{ configureFailPoint: '{Pause}', mode: 'alwaysOn' }}");
        using var direct = new Connection(await set.UriAsync(
            $"root:{SecureSet.Password}@{old.Host}/?directConnection=true&tls=true&tlsCAFile=FILES/ca.pem"));

        var running = OutageTests.RunAsync(uri, log);
        await set.RunAsync($"{{ waitForFailPoint: '{Pause}', timesEntered: {armed["count"].ToInt32() + 1}, maxTimeMS: 120000 }}");
        await set.StepDownAsync();
        direct.Client.GetDatabase("admin").RunCommand<BsonDocument>($"{{ configureFailPoint: '{Pause}', mode: 'off' }}");

        Assert.All((await running).Cases, item => Assert.Equal(CaseStatus.Correct, item.Status));
        Assert.Contains("Starting shop again.", log.ToString());
        Assert.NotSame(old, await set.PrimaryAsync());
    }

    private static Task<Server> ConnectAsync(string uri) => Server.ConnectAsync("uri", uri, null, false, default);
}
