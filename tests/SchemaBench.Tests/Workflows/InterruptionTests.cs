using SchemaBench.Results;
using SchemaBench.Servers;

namespace SchemaBench.Tests.Workflows;

public class InterruptionTests
{
    private const string Run = "run portfolio --scale smoke --operation report --design computed --out out";

    [Theory]
    [InlineData("INT", "Seeding")]
    [InlineData("INT", "[2/4] Timing")]
    [InlineData("TERM", "[2/4] Timing")]
    public async Task Signal_EndsWith130AndLeavesNothing(string signal, string step)
    {
        using var sandbox = new Sandbox();
        var tool = sandbox.Start($"{Run} --server embedded");
        await tool.LineAsync(step);
        var children = tool.Descendants();

        ToolProcess.Signal(tool.Id, signal);

        (await tool.EndAsync()).Expect(130, "Interrupted.");
        Assert.DoesNotContain(children, ToolProcess.IsAlive);
        Assert.Empty(sandbox.Leftovers);
        Assert.True(
            step == "Seeding"
                || sandbox.Result() is { Incomplete: "Interrupted.", Studies: [{ Cases: [{ Time: not null }, ..] }] });
    }

    [Fact]
    public async Task Interrupt_OnAUsersServer_DropsItsDatabases()
    {
        await using var server = await TestServer.StartOwnAsync();
        using var sandbox = new Sandbox();
        var tool = sandbox.Start($"{Run} --set minutes=400 --uri {server.Uri}");
        await ToolProcess.UntilAsync(
            () => OwnDatabases.FindAllAsync(server.Client, default).Result.Count > 0,
            "seeding has begun");
        await Task.Delay(500);

        ToolProcess.Signal(tool.Id, "INT");

        (await tool.EndAsync()).Expect(130);
        await Task.Delay(500);
        Assert.DoesNotContain(server.Client.ListDatabaseNames().ToList(), name =>
            name.StartsWith("schemabench", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Killed_TogetherWithItsServer_LeavesDataThatTheNextRunClears()
    {
        using var sandbox = new Sandbox();
        var tool = sandbox.Start($"{Run} --server embedded");
        await tool.LineAsync("Verifying");
        var server = Assert.Single(tool.Descendants());
        ToolProcess.Signal(server, "STOP");
        ToolProcess.Signal(tool.Id, "KILL");
        ToolProcess.Signal(server, "KILL");
        await tool.EndAsync();
        Assert.Single(sandbox.Leftovers);

        (await sandbox.RunAsync(
            "verify --scale smoke --design packed --operation report --server embedded --out out"))
            .Expect(0);

        Assert.Empty(sandbox.Leftovers);
    }

    [Fact]
    public async Task Timeout_StopsTheQueryOnTheServerAndFailsOnlyItsCase()
    {
        await using var server = await TestServer.StartOwnAsync();
        using var sandbox = new Sandbox();
        const string Join =
            "{ $lookup: { from: 'items', as: 'x', let: { p: '$_id' }, pipeline: [{ $match: { $expr: { $lt: [{ $abs: '$_id' }, '$$p'] } } }, { $count: 'n' }] } }";
        sandbox.Write(
            "shop.yaml",
            Made.Shop.Edit(
                "db.items.find({ price: params.price }, { name: 1 })",
                $"db.items.aggregate([{Join}, {{ $sort: {{ x: 1 }} }}])"));
        var tool = sandbox.Start(
            $"load shop.yaml --set items.count=30000 --rate by-price=1 --duration 4s --warmup 0 --timeout 5s --uri {server.Uri} --out out");
        await tool.LineAsync("Loading joined");

        Assert.Empty(server.Admin.RunCommand<BsonDocument>("{ currentOp: 1, ns: /copied/ }")["inprog"].AsBsonArray);

        (await tool.EndAsync()).Expect(1, "ran past the --timeout of 5.00 s");
        Assert.Equal(
            [CaseStatus.Correct, CaseStatus.Failed],
            sandbox.Result().Studies[0].Cases.Select(item => item.Status));
    }

    [Fact]
    public async Task Out_UnwritableOrTaken_IsRefusedBeforeAnyWork()
    {
        using var sandbox = new Sandbox();
        sandbox.Write("file", "");
        sandbox.Write("taken/result.json", "mine");

        Assert.DoesNotContain(
            "Server:",
            (await sandbox.RunAsync("verify --out file/out")).Expect(2, "Can't write to file/out").Errors);
        Assert.DoesNotContain(
            "Server:",
            (await sandbox.RunAsync("verify --out taken")).Expect(2, "already holds a result.json").Errors);
        Assert.Equal("mine", File.ReadAllText(sandbox.Path("taken/result.json")));
    }

    [Theory]
    [InlineData("out", "24k", 2, "No space left")]
    [InlineData("tmp", "150m", 3, "disk is full")]
    public async Task Disk_Full_IsNamed(string folder, string size, int exitCode, string message)
    {
        using var sandbox = new Sandbox();
        await (await TestServer.StartEmbeddedAsync()).DisposeAsync();
        Directory.CreateDirectory(sandbox.Path(folder));
        var mount = $"mount -t tmpfs -o size={size} none {folder}";
        var canMount =
            Executables.Find("unshare") is not null
            && (await sandbox.Start("unshare", "-rm", "sh", "-c", mount).EndAsync()).ExitCode == 0;
        Assert.SkipUnless(canMount, "It needs a mount namespace for a small disk.");

        var outcome = await sandbox
            .Start(
                "unshare",
                "-rm",
                "sh",
                "-c",
                $"""
                {mount} && "{Executables.Dotnet}" "{Sandbox.Program}" verify --scale smoke \
                  --operation report --parameter window=day --design original --design local-field \
                  --set minutes={(folder == "tmp" ? 480 : 2)} --server embedded --out out
                code=$?; ls -A out; exit $code
                """)
            .EndAsync();

        Assert.DoesNotContain("partial", outcome.Expect(exitCode, message).Output);
    }
}
