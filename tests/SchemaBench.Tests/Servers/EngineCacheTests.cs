namespace SchemaBench.Tests.Servers;

public class EngineCacheTests
{
    private const string Verify = "verify shop.yaml --server embedded --operation by-price";

    [Fact]
    public async Task TwoRuns_OnAnEmptyCache_BothWorkAndADamagedCopyIsFetchedAgain()
    {
        using var sandbox = Prepare();

        var both = await Task.WhenAll(sandbox.RunAsync(Verify), sandbox.RunAsync(Verify));

        Assert.All(both, outcome => outcome.Expect(0));
        var library = Assert.Single(Directory.GetFiles(sandbox.Path("cache"), "*.so", SearchOption.AllDirectories));
        File.WriteAllBytes(library, File.ReadAllBytes(library)[..1_000_000]);

        // The first download is damaged too.
        sandbox.AddProgram(
            "npm",
            $"""
            if mkdir "{sandbox.Path("tried")}" 2>/dev/null; then echo junk > engine.tgz; else exec "{Executables.Find(
                "npm"
            )}" "$@"; fi
            """);
        (await sandbox.RunAsync(Verify)).Expect(0, "cached engine is damaged").Expect(0, "wrong hash and was refused");
    }

    [Fact]
    public async Task Download_AlwaysDamaged_IsNeverCached()
    {
        using var sandbox = Prepare();
        sandbox.AddProgram("npm", "echo junk > engine.tgz");

        (await sandbox.RunAsync(Verify)).Expect(3, "download is damaged");

        Assert.False(Directory.Exists(sandbox.Path("cache")));
    }

    [Fact]
    public async Task Start_NoNpm_NamesTheOtherWays()
    {
        using var sandbox = Prepare();
        sandbox.Environment["PATH"] = sandbox.Folder;

        (await sandbox.RunAsync(Verify))
            .Expect(3, "no npm on PATH")
            .Expect(3, "Start Docker, put mongod or npm on PATH, or give --uri");
    }

    private static Sandbox Prepare()
    {
        var sandbox = new Sandbox();
        sandbox.Environment["SCHEMABENCH_CACHE"] = sandbox.Path("cache");
        sandbox.Write("shop.yaml", Made.Shop);
        return sandbox;
    }
}
