namespace SchemaBench.Tests.Workflows;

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
        var before = State(sandbox);

        var outcome = await sandbox.RunAsync(
            $"check --base HEAD shop.yaml --no-timing --uri {TestServer.Uri} --format markdown --out out");

        outcome
            .Expect(1, "## Failed: 2 regressions")
            .Expect(1, "collection scan; was index price_1")
            .Expect(1, "2 round trips; was 1");
        Assert.Equal(before, State(sandbox));
        Assert.Empty(sandbox.Leftovers);
        Assert.Contains("Failed: 2 regressions", File.ReadAllText(sandbox.Path("out/report.html")));
    }

    [Fact]
    public async Task Check_Timed_HasTheSidesTakeTurnsOnReadsAndWrites()
    {
        using var sandbox = await RepositoryAsync();

        var outcome = await sandbox.RunAsync(
            "check --base HEAD shop.yaml --scale smoke --design joined --rounds 1 --fail-on failed "
                + $"--uri {TestServer.Uri} --format json");

        var times = outcome.Expect(0, "on both sides").Json().GetProperty("cases").EnumerateArray()
            .Select(change => change.GetProperty("metrics").GetProperty(SchemaBench.Analysis.Metric.Time))
            .ToList();
        Assert.Equal(2, times.Count);
        Assert.All(times, time =>
            Assert.True(time.GetProperty("ratioLow").GetDouble() < time.GetProperty("ratioHigh").GetDouble()));
        Assert.Empty(sandbox.Leftovers);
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

    /// <summary>As on macOS, where both the temporary folder and /tmp are.</summary>
    [Fact]
    public async Task Check_BehindSymbolicLinks_FindsTheStudyInTheRepository()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Making a link there takes a privilege.");
        using var sandbox = await RepositoryAsync();
        using var links = new Sandbox();
        Directory.CreateSymbolicLink(links.Path("checkout"), sandbox.Folder);
        sandbox.Environment["TMPDIR"] = links.Path("checkout/tmp");

        var outcome = await sandbox.RunAsync(
            $"check --base HEAD {links.Path("checkout/shop.yaml")} --no-timing --operation by-price "
                + $"--uri {TestServer.Uri} --out out");

        outcome.Expect(0, "Passed");
        Assert.Equal(2, sandbox.Result("out/base.json").Studies[0].Cases.Count);
        Assert.Equal(RealPath.Of(sandbox.Temp), RealPath.Of(links.Path("checkout/tmp/")));
    }

    internal static async Task<Sandbox> RepositoryAsync()
    {
        var sandbox = new Sandbox();
        sandbox.Write("shop.yaml", Made.Shop);
        sandbox.Write(".gitignore", "tmp/\nout/\n");
        foreach (var step in (string[])["init -q", "add .", "-c user.name=test -c user.email=test@example.com commit -qm base"])
        {
            (await sandbox.Start("git", step.Split(' ')).EndAsync()).Expect(0);
        }

        return sandbox;
    }

    private static List<string> State(Sandbox sandbox)
    {
        var files = Directory.GetFiles(sandbox.Folder, "*", SearchOption.AllDirectories)
            .Select(file => Path.GetRelativePath(sandbox.Folder, file).Replace('\\', '/'))
            .Where(file => file.Split('/')[0] is not ("tmp" or "out"))
            .Order()
            .ToList();
        Assert.Contains(".git/index", files);
        return files.ConvertAll(file => $"{file} {Convert.ToBase64String(File.ReadAllBytes(sandbox.Path(file)))}");
    }
}
