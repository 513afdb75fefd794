namespace SchemaBench.Tests.Checking;

public class CheckTests
{
    [Fact]
    public async Task Check_DroppedIndexAndAddedRoundTrip_FailAndLeaveTheCheckoutAsItWas()
    {
        using var sandbox = await RepositoryAsync();
        sandbox.Write(
            "shop.yaml",
            Made.Shop.Edit("[\"{ price: 1 }\", \"{ maker: 1 }\"]", "[\"{ maker: 1 }\"]")
                .Edit("db.makers.updateOne(", "db.makers.findOne(); db.makers.updateOne("));
        var before = await StateAsync(sandbox);

        var outcome = await sandbox.RunAsync(
            $"check --base HEAD shop.yaml --no-timing --uri {TestServer.Uri} --format markdown --out out");

        outcome
            .Expect(1, "## Failed: 2 regressions")
            .Expect(1, "collection scan; was index price_1")
            .Expect(1, "2 round trips; was 1");
        Assert.Equal(before, await StateAsync(sandbox));
        Assert.Empty(sandbox.Leftovers);
        Assert.Contains("Failed: 2 regressions", File.ReadAllText(sandbox.Path("out/report.html")));
    }

    [Fact]
    public async Task Check_StudyThatTheBaseLacks_IsAdded()
    {
        using var sandbox = await RepositoryAsync();
        sandbox.Write("new.yaml", Made.Shop);

        var outcome = await sandbox.RunAsync(
            $"check --base HEAD new.yaml --no-timing --operation by-price --uri {TestServer.Uri} --format json");

        Assert.Equal(
            ["added", "added"],
            outcome
                .Expect(0, "nothing in it was compared")
                .Json()
                .GetProperty("cases")
                .EnumerateArray()
                .Select(c => c.GetProperty("status").GetString()));
    }

    [Fact]
    public async Task Check_UnknownRef_IsRefused()
    {
        using var sandbox = await RepositoryAsync();

        (await sandbox.RunAsync("check --base nowhere shop.yaml")).Expect(2, "'nowhere' is not a commit");
    }

    internal static async Task<Sandbox> RepositoryAsync()
    {
        var sandbox = new Sandbox();
        sandbox.Write("shop.yaml", Made.Shop);
        sandbox.Write(".gitignore", "tmp/\nout/\n");
        (await sandbox
            .Start(
                "sh",
                "-c",
                "git init -q && git add . && git -c user.name=test -c user.email=test@example.com commit -qm base")
            .EndAsync())
            .Expect(0);
        return sandbox;
    }

    private static async Task<string> StateAsync(Sandbox sandbox) =>
        (
            await sandbox
                .Start("sh", "-c", "find . -type f -not -path './tmp/*' -not -path './out/*' | sort | xargs cksum")
                .EndAsync())
            .Expect(0, "./.git/index")
            .Output;
}
