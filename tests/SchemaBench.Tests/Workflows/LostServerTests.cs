using SchemaBench.Measuring;
using SchemaBench.Results;

namespace SchemaBench.Tests.Workflows;

/// <summary>The tool's own server is killed, or stopped in its tracks, at each step.</summary>
public abstract class LostServerTests(string signal)
{
    private const string Portfolio =
        "portfolio --scale smoke --operation report --design computed --design single-collection";

    /// <summary>All at once, as each spends most of its time waiting for the server to count as lost.</summary>
    [Fact]
    public Task Command_AtEachStep_EndsWithCode3AndKeepsWhatHadFinished() => Task.WhenAll(
        LoseServerAsync($"verify {Portfolio} --set minutes=400", "Seeding", 0),
        LoseServerAsync($"verify {Portfolio.Replace("single-collection", "time-series")}", "[4/8] Verifying", 2),
        LoseServerAsync($"run {Portfolio}", "[2/4] Timing", 8),
        LoseServerAsync($"load {Portfolio} --rate report=10 --duration 10m --warmup 0", "Loading", 8));

    private async Task LoseServerAsync(string command, string step, int finished)
    {
        using var sandbox = new Sandbox();
        var tool = sandbox.Start($"{command} --server embedded --out out");
        await tool.LineAsync(step);
        await Task.Delay(step == "Loading" ? 2000 : 0);
        var server = Assert.Single(tool.Descendants());

        ToolProcess.Signal(server, signal);

        (await tool.EndAsync()).Expect(3, "The server died or stopped answering");
        Assert.False(ToolProcess.IsAlive(server));
        Assert.Empty(sandbox.Leftovers);
        if (finished > 0)
        {
            var study = sandbox.Result().Studies[0];
            Assert.Contains("server died", sandbox.Result().Incomplete);
            Assert.InRange(study.Cases.Count, finished, 8);
            Assert.All(study.Cases, item => Assert.Equal(CaseStatus.Correct, item.Status));
            Assert.Equal(step.Contains("Timing"), study.Cases.Count(item => item.Time is not null) >= 2);
            Assert.Equal(step == "Loading", study.Loads is [{ Completed: > 0 }]);
        }
    }
}

public sealed class KilledServerTests() : LostServerTests("KILL");

public sealed class StalledServerTests() : LostServerTests("STOP")
{
    [Fact]
    public async Task Request_PausedForSevenSecondsWhileConnecting_StillSucceeds()
    {
        await using var server = await TestServer.StartEmbeddedAsync();
        var id = server.Admin.RunCommand<BsonDocument>("{ serverStatus: 1 }")["pid"].ToInt32();
        var design = new SchemaBench.Studies.Client.ClientStudy().Designs[0];
        var ping = new Handler((database, _) => database.RunCommandAsync<BsonDocument>("{ ping: 1 }"));

        // Each case connects anew.
        ToolProcess.Signal(id, "STOP");
        using var session = new DesignSession(server, design, "admin", TimeSpan.FromMinutes(1), default);
        var asking = session.AskAsync(ping, "");
        await Task.Delay(7000);
        ToolProcess.Signal(id, "CONT");

        Assert.Null(await Record.ExceptionAsync(() => asking));
    }

    [Fact]
    public async Task Load_PausedForTwoSeconds_ShowsItInTheTail()
    {
        using var sandbox = new Sandbox();
        var tool = sandbox.Start(
            "load events --scale smoke --design yearly --rate report=100 --workers 4 --duration 10s --warmup 0.5s --server embedded --out out");
        await tool.LineAsync("Loading");
        var server = Assert.Single(tool.Descendants());

        await Task.Delay(2000);
        ToolProcess.Signal(server, "STOP");
        await Task.Delay(2000);
        ToolProcess.Signal(server, "CONT");

        (await tool.EndAsync()).Expect(0, "The server fell behind");
        var load = sandbox.Result().Studies[0].Loads[0];
        Assert.True(load.LatencyMs.P99 > 1000, $"p99 is {load.LatencyMs.P99} ms.");
        Assert.True(load.ServiceMs.P99 < load.LatencyMs.P99);
    }
}
