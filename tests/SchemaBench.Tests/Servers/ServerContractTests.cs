using System.Net.NetworkInformation;
using SchemaBench.Results;
using SchemaBench.Servers;

namespace SchemaBench.Tests.Servers;

/// <summary>What holds on every kind of server.</summary>
public abstract class ServerContractTests : IDisposable
{
    private const string OneCase =
        "portfolio --scale smoke --design computed --operation report --parameter window=ragged";

    private protected Sandbox Sandbox { get; } = new();

    public void Dispose()
    {
        Sandbox.Dispose();
        GC.SuppressFinalize(this);
    }

    [Fact]
    public async Task Verify_ChecksCountsAndSizesAndLeavesNothing()
    {
        var (kind, flags) = await PrepareAsync();

        (await Sandbox.RunAsync($"verify {OneCase} {flags} --out out")).Expect(0);

        var result = Sandbox.Result();
        var item = Assert.Single(result.Studies[0].Cases);
        Assert.Equal(
            (kind, CaseStatus.Correct, 1),
            (result.Environment.Server.Kind, item.Status, item.Work.RoundTrips));
        Assert.InRange(item.Work.DocsExamined.Value, 100, 1000);
        Assert.InRange(result.Studies[0].Designs[0].Storage.StorageBytes.Value, 50_000, 1_000_000);
        Assert.Empty(Sandbox.Leftovers);
    }

    private protected abstract Task<(string Kind, string Flags)> PrepareAsync();
}

/// <summary>What also holds where the tool starts the server.</summary>
public abstract class StartedServerContractTests : ServerContractTests
{
    [Theory]
    [InlineData("INT")]
    [InlineData("KILL")]
    public async Task Serve_ListensOnLoopbackWithItsCacheAndNeverOutlivesTheTool(string signal)
    {
        var (kind, flags) = await PrepareAsync();
        Assert.SkipWhen(
            kind == "docker" && signal == "KILL",
            "Testcontainers' reaper does that, and needs an image pull.");
        var serve = Sandbox.Start($"serve {flags} --cache-mb 512");
        var uri = await serve.LineAsync("mongodb://");
        var port = new MongoUrl(uri).Server.Port;
        await using (var server = await Server.ConnectAsync("uri", uri, null, false, default))
        {
            Assert.Equal(512, server.Info.CacheMb);
        }

        IEnumerable<string> Listeners() =>
            IPGlobalProperties
                .GetIPGlobalProperties()
                .GetActiveTcpListeners()
                .Where(listener => listener.Port == port)
                .Select(listener => listener.Address.ToString());
        Assert.Equal(["127.0.0.1"], Listeners());
        var children = serve.Descendants();

        ToolProcess.Signal(serve.Id, signal);

        var outcome = await serve.EndAsync();
        Assert.Equal((signal == "INT" ? 130 : 137, uri), (outcome.ExitCode, outcome.Output.Trim()));
        await ToolProcess.UntilAsync(
            () => !children.Exists(ToolProcess.IsAlive) && !Sandbox.Leftovers.Any() && !Listeners().Any(),
            "its server is gone");
    }
}

public sealed class UriServerTests : ServerContractTests
{
    private protected override Task<(string, string)> PrepareAsync() =>
        Task.FromResult(("uri", $"--uri {TestServer.Uri}"));
}

public sealed class EmbeddedServerTests : StartedServerContractTests
{
    private protected override Task<(string, string)> PrepareAsync() =>
        Task.FromResult(("embedded", "--server embedded"));
}

/// <summary>What also holds where the tool starts a stock server.</summary>
public abstract class StockServerContractTests : StartedServerContractTests
{
    [Fact]
    public async Task Transactions_GetAReplicaSetByThemselves()
    {
        var (_, flags) = await PrepareAsync();
        var study = Sandbox.InRepository("tests/SchemaBench.Tests/Cases/transaction.yaml");

        (await Sandbox.RunAsync($"verify {study} --scale smoke {flags} --out out")).Expect(0, "a replica set of one member");

        Assert.Equal(Topology.ReplicaSet, Sandbox.Result().Environment.Server.Topology);
        Assert.All(Sandbox.Result().Studies[0].Cases, item => Assert.Equal(CaseStatus.Correct, item.Status));
    }
}

/// <summary>The program has a name of its own, and ends without the tunable as MongoDB 8 does on some kernels.</summary>
public sealed class MongodServerTests : StockServerContractTests
{
    private protected override Task<(string, string)> PrepareAsync()
    {
        Sandbox.AddProgram(
            "our-mongod",
            $"""
            case "$GLIBC_TUNABLES,$(uname)" in *glibc.pthread.rseq=1,Linux | *,Darwin) ;; *) exit 139 ;; esac
            exec "{StockMongo.Mongod}" "$@"
            """);
        return Task.FromResult(("mongod", "--mongod bin/our-mongod"));
    }
}

/// <summary>Needs a daemon that already has the image; .ci/docker-tests provides both.</summary>
public sealed class DockerServerTests : StockServerContractTests
{
    [Fact]
    public async Task Portfolio_FourPublishedDesigns_AreCheckedAndTimedInAContainer()
    {
        var (_, flags) = await PrepareAsync();
        string[] designs = ["original", "local-field", "single-collection", "computed"];

        var outcome = await Sandbox.RunAsync(
            $"run portfolio --scale smoke --design {string.Join(" --design ", designs)} --operation report --time-budget 50ms {flags} --out out");

        outcome.Expect(0);
        var result = Sandbox.Result();
        Assert.True(result.Environment.Server is { Kind: "docker", EmbeddedEngine: false });
        Assert.Equal(designs.Order(), result.Studies[0].Cases.Select(item => item.Design).Distinct().Order());
        Assert.All(result.Studies[0].Cases, item => Assert.True(item is { Status: CaseStatus.Correct, Time: not null, AllocatedBytes: > 0 }));
    }

    [Fact]
    public async Task KeptReplicaSet_IsReusedByItsOwnImageAlone_AndTwoImagesCanBeChecked()
    {
        var (_, flags) = await PrepareAsync();
        Assert.SkipUnless(flags.Contains("stand-in"), "It leaves volumes behind, so it needs a daemon of its own.");
        Sandbox.Write("shop.yaml", Made.Shop);
        const string OneRead = "shop.yaml --scale smoke --design joined --operation by-price";
        async Task<bool> ReusesAsync(string server) =>
            (await Sandbox.RunAsync($"verify {OneRead} --keep --replica-set {server}")).Expect(0).Errors.Contains("Reusing");

        Assert.False(await ReusesAsync(flags));
        Assert.False(await ReusesAsync($"{flags}-newer"));
        Assert.True(await ReusesAsync(flags));
        (await Sandbox.RunAsync($"check {OneRead} --no-timing --fail-on answers --base-image {TestServer.Image} {flags}-newer"))
            .Expect(0, "Old: MongoDB 7.0.").Expect(0, "New: MongoDB 8.");
    }

    [Fact]
    public async Task Start_ContainerThatExits_ShowsItsLog()
    {
        var (_, flags) = await PrepareAsync();
        Assert.SkipUnless(flags.Contains("stand-in"), "Only the stand-in has a broken twin.");

        (await Sandbox.RunAsync($"verify --scale smoke {flags}-broken"))
            .Expect(3, "unrecognised option")
            .Expect(3, "exit code 2");
    }

    [Fact]
    public async Task Container_ThatDiesLater_ShowsItsExitCodeAndLog()
    {
        var (_, flags) = await PrepareAsync();
        var serve = Sandbox.Start($"serve {flags}");
        var port = new MongoUrl(await serve.LineAsync("mongodb://")).Server.Port;
        var own = await Sandbox.Start("docker", "ps", "--format", "{{.ID}} {{.Ports}}").EndAsync();
        var id = own.Output.Split('\n').Single(line => line.Contains($":{port}->")).Split(' ')[0];

        (await Sandbox.Start("docker", "kill", id).EndAsync()).Expect(0);

        (await serve.EndAsync()).Expect(3, "exit code 137").Expect(3, "Its last output:");
    }

    private protected override Task<(string, string)> PrepareAsync()
    {
        var image = TestServer.Image;
        Assert.SkipWhen(image is null, "Set SCHEMABENCH_TEST_IMAGE to a MongoDB image that Docker already has.");
        return Task.FromResult(("docker", $"--server docker --image {image}"));
    }
}
