using SchemaBench.Cli;
using SchemaBench.Servers;

namespace SchemaBench.Tests.Servers;

public class LauncherTests
{
    [Fact]
    public async Task Auto_WithAGoneDockerContextAndAMongodThatRefusesTheKernel_SaysWhyAndGoesOn()
    {
        TestServer.SkipWithoutEngine();
        Assert.SkipWhen((await TestServer.GetAsync()).Info.Kind == "docker", "A running daemon is found first.");
        using var sandbox = new Sandbox();
        sandbox.Write("shop.yaml", Made.Shop);
        sandbox.Write("docker/config.json", """{ "currentContext": "gone" }""");
        sandbox.Environment["DOCKER_CONFIG"] = sandbox.Path("docker");
        sandbox.AddProgram(
            "mongod",
            "echo 'MongoDB cannot start: Linux kernel versions 6.19 and newer has a known incompatibility'; exit 1");

        (await sandbox.RunAsync("verify shop.yaml --operation by-price"))
            .Expect(0, "Docker's settings can't be used")
            .Expect(0, "docker context ls")
            .Expect(0, "MongoDB cannot start")
            .Expect(0, "Use 8.0.20 or 7.0, or upgrade the kernel")
            .Expect(0, "Server: embedded");
    }

    [Theory]
    [InlineData("unix:///var/run/docker.sock", null, false, true)]
    [InlineData("npipe://./pipe/docker_engine", null, false, true)]
    [InlineData("tcp://localhost:2375", "", false, true)]
    [InlineData("tcp://docker:2375", null, false, false)]
    [InlineData("unix:///var/run/docker.sock", null, true, false)]
    [InlineData("unix:///var/run/docker.sock", "127.0.0.1", true, true)]
    [InlineData("unix:///var/run/docker.sock", "localhost", false, true)]
    [InlineData("unix:///var/run/docker.sock", "host.docker.internal", false, false)]
    public void Docker_BindsToLoopbackOnlyWhereThatCanBeReached(string daemon, string host, bool nested, bool reaches) =>
        Assert.Equal(reaches, DockerServer.ReachesLoopback(new Uri(daemon), host, nested));

    [Theory]
    [InlineData(null, "glibc.pthread.rseq=1")]
    [InlineData("glibc.pthread.rseq=1", "glibc.pthread.rseq=1")]
    [InlineData("glibc.pthread.rseq=0:glibc.malloc.check=1", "glibc.pthread.rseq=0:glibc.malloc.check=1:glibc.pthread.rseq=1")]
    public void Mongod_KeepsTheUsersTunables(string own, string passed) => Assert.Equal(passed, KernelClash.AddTo(own));

    [Theory]
    [InlineData(null, true, false, null)]
    [InlineData(7u, false, true, null)]
    [InlineData(3u, true, true, 7u)]
    [InlineData(3u, false, false, 7u)]
    public void WindowsConsole_GetsEscapesOnlyOnceItHasTakenTheMode(uint? mode, bool takes, bool escapes, uint? asked)
    {
        uint? set = null;

        var result = Terminal.TurnOnEscapes(mode, bits => (set = bits) > 0 && takes);

        Assert.Equal((escapes, asked), (result, set));
    }
}
