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

    private protected static Task<string> EngineAsync()
    {
        TestServer.SkipWithoutEngine();
        return EngineCache.GetAsync(CacheFolder.Location, Progress.Silent, default);
    }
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

/// <summary>A script takes mongod's arguments and starts the embedded engine with them.</summary>
public sealed class MongodServerTests : StartedServerContractTests
{
    private protected override async Task<(string, string)> PrepareAsync()
    {
        Sandbox.AddProgram(
            "mongod",
            $$"""
            case "$GLIBC_TUNABLES,$(uname)" in *glibc.pthread.rseq=1,Linux | *,Darwin) ;; *) exit 139 ;; esac
            cache=256
            while [ $# -gt 0 ]; do
              case "$1" in
                --port) port=$2 ;;
                --bind_ip) address=$2 ;;
                --dbpath) data=$2 ;;
                --pidfilepath) echo $$ > "$2" ;;
                --wiredTigerCacheSizeGB) cache=$(awk "BEGIN { print $2 * 1024 }") ;;
              esac
              shift
            done
            exec "{{Executables.Dotnet}}" "{{HelperProcess.Assembly}}" listen "{{await EngineAsync()}}" "$data" "$cache" "$address:$port"
            """);
        return ("mongod", "--server mongod");
    }
}

/// <summary>Needs a daemon that already has the image; .ci/docker-tests provides both.</summary>
public sealed class DockerServerTests : StartedServerContractTests
{
    [Fact]
    public async Task Start_ContainerThatExits_ShowsItsLog()
    {
        var (_, flags) = await PrepareAsync();
        Assert.SkipUnless(flags.Contains("stand-in"), "Only the stand-in has a broken twin.");

        (await Sandbox.RunAsync($"verify --scale smoke {flags}-broken"))
            .Expect(3, "SchemaBench starts this program itself")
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
