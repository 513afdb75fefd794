using SchemaBench.Inputs;
using SchemaBench.Results;

namespace SchemaBench.Tests.Cli;

public class CommandLineTests
{
    [Theory]
    [InlineData("run portfolo", "Unknown study 'portfolo'. Did you mean 'portfolio'?")]
    [InlineData("verfy", "Did you mean 'verify'?")]
    [InlineData("verify --design compted", "Did you mean 'computed'?")]
    [InlineData("verify --set custmers=5", "Did you mean 'customers'?")]
    [InlineData("verify --set customers=many", "must be a whole number")]
    [InlineData("verify --set symbols=25 --set bars-per-minute=90", "Lower it, or raise symbols")]
    [InlineData("verify --scale smal", "Did you mean 'small'?")]
    [InlineData("--desing original", "Did you mean '--design'?")]
    [InlineData("--filter *Nothing*", "No benchmark matches")]
    [InlineData("--job sprint", "BenchmarkDotNet refused")]
    [InlineData("verify --uri localhost:27017", "not a valid MongoDB connection string")]
    [InlineData("verify --uri mongodb://127.0.0.1:1 --cache-mb 300", "Leave out one or the other")]
    [InlineData("verify missing.yaml", "missing.yaml: there is no such file")]
    [InlineData("load events --rate reprot=5", "Did you mean 'report'?")]
    [InlineData("load events --rate report=5 --threads 2", "--threads doesn't go with --rate")]
    [InlineData("load events --duration 30", "with its unit")]
    [InlineData("load events --writers 2", "--writers is for study files")]
    [InlineData("verify events --operation upsert --request 1 --writers 2", "leave --request out")]
    [InlineData("load portfolio --rate close-day=1", "can't be put under load")]
    [InlineData("load events --rate report=5 --operation upsert", "which --operation or --design leaves out")]
    [InlineData("verify events --parameter user=3", "give it the generator 'constant'")]
    [InlineData("compare a", "See `compare --help`")]
    public async Task Mistake_GetsOneMessageAndCode2BeforeAnyServerStarts(string command, string message)
    {
        using var sandbox = new Sandbox();

        var outcome = (await sandbox.RunAsync(command)).Expect(2, message);

        Assert.Single(outcome.Errors.Trim().Split('\n'));
        Assert.Equal([sandbox.Temp], Directory.GetDirectories(sandbox.Folder));
    }

    [Fact]
    public async Task Uri_WithNoServer_GetsCode3()
    {
        using var sandbox = new Sandbox();
        var server = await TestServer.StartOwnAsync();
        await server.DisposeAsync();

        (await sandbox.RunAsync($"verify --uri {server.Uri}")).Expect(3, "No MongoDB server answered at 127.0.0.1");
    }

    [Fact]
    public async Task Filter_WithoutRun_SeedsAndTimesOnlyWhatItSelects()
    {
        using var sandbox = new Sandbox();

        var outcome = await sandbox.RunAsync(
            $"--filter *Portfolio.Computed*month* --job short --exporters html --scale smoke --uri {TestServer.Uri} --out out --format json");

        var item = Assert.Single(sandbox.Result().Studies.SelectMany(study => study.Cases));
        Assert.Equal(("computed", "month", 3), (item.Design, item.Parameters["window"], item.Time.SamplesNs.Count));
        Assert.InRange(item.AllocatedBytes.Value, 10_000, 1_000_000);
        Assert.Single(outcome.Expect(0).Errors.Split('\n'), line => line.Contains("Seeding"));
        Assert.DoesNotContain("WorkloadActual", outcome.Errors);
        Assert.Equal(File.ReadAllText(sandbox.Path("out/result.json")).Trim(), outcome.Output.Trim());
        Assert.Equal(
            ["-report-full.json", "-report-github.md", "-report.csv", "-report.html"],
            Directory
                .GetFiles(sandbox.Path("out/benchmarkdotnet/portfolio/results"))
                .Select(file => file.Split("Computed")[^1])
                .Order(StringComparer.Ordinal));
    }

    [Fact]
    public async Task List_ShowsStudiesAndBenchmarks()
    {
        using var sandbox = new Sandbox();

        (await sandbox.RunAsync("list")).Expect(0, "single-collection").Expect(0, "bars-per-minute");
        (await sandbox.RunAsync("--list flat")).Expect(0, "SchemaBench.Benchmarks.Portfolio.Original.Report");
        Assert.DoesNotContain("Portfolio", (await sandbox.RunAsync("events --list flat")).Expect(0, "Upsert").Output);
        sandbox.Write("shop.yaml", Made.Shop);
        (await sandbox.RunAsync("shop.yaml --list flat")).Expect(0, "--filter '*shop/joined/*'");
        (await sandbox.RunAsync("help load")).Expect(0, "The load is of one kind");
    }

    [Fact]
    public async Task Verify_UnderAnotherCultureAndTimeZone_CountsTheSameWork()
    {
        async Task<string[]> WorkAsync(string culture, string zone)
        {
            using var sandbox = new Sandbox();
            (sandbox.Environment["LC_ALL"], sandbox.Environment["TZ"]) = (culture, zone);
            sandbox.Write(
                "shop.yaml",
                Made.Shop.Edit("price: { int: [1, 40] }", "price: { int: [1, 40] }, at: { fake: date.past }"));
            var outcome = await sandbox.RunAsync(
                "verify portfolio shop.yaml --scale smoke --design single-collection --design packed --design copied "
                + $"--uri {TestServer.Uri} --out out");
            outcome.Expect(0);
            return
            [
                .. sandbox
                    .Result()
                    .Studies.SelectMany(study =>
                        study
                            .Cases.Select(c =>
                                $"{c.Design} {c.Label()} {c.Work} {string.Join(';', c.Commands.Select(command => command.Plan).Order())}")
                            .Concat(study.Designs.Select(design => $"{design.Name} {design.Storage.DataBytes}"))),
            ];
        }

        var both = await Task.WhenAll(WorkAsync("C", "UTC"), WorkAsync("tr_TR.UTF-8", "Pacific/Kiritimati"));

        Assert.All(both[0].Zip(both[1]), pair =>
            Assert.True(pair.First == pair.Second, $"{pair.First}\n{pair.Second}"));
    }

    [Theory]
    [InlineData("{ \"formatVersion\": 1, \"stud", "bad.json:1:")]
    [InlineData("{ \"name\": \"a package\" }", "bad.json is neither")]
    [InlineData("{ \"formatVersion\": 2, \"studies\": [] }", "bad.json has format 2")]
    public async Task Compare_TruncatedOrForeignFile_IsNamed(string content, string message)
    {
        using var sandbox = new Sandbox();
        sandbox.Write("bad.json", content);

        (await sandbox.RunAsync("compare bad.json bad.json")).Expect(2, message);
    }

    [Fact]
    public async Task FormatOne_Fixtures_StillOpen()
    {
        using var sandbox = new Sandbox();
        var fixtures = Sandbox.InRepository("tests/SchemaBench.Tests/Fixtures/format-1");

        (await sandbox.RunAsync($"verify {fixtures}/study.yaml --uri {TestServer.Uri} --out out")).Expect(0);
        (await sandbox.RunAsync($"report {fixtures}/result.json --out page")).Expect(0);

        // The same file still makes the same data, and nothing that was stored is lost in reading it.
        var saved = ResultReader.Read(fixtures).Studies[0];
        Assert.Equal(
            saved.Cases.Select(item => item.Work.DocsExamined),
            sandbox.Result().Studies[0].Cases.Select(item => item.Work.DocsExamined));
        Assert.Equal(
            saved.Designs.Select(d => d.Storage.DataBytes),
            sandbox.Result().Studies[0].Designs.Select(d => d.Storage.DataBytes));
        Assert.Subset(
            ResultJson.Write(ResultReader.Read(fixtures)).Split('\n').Select(line => line.TrimEnd(',')).ToHashSet(),
            File.ReadLines($"{fixtures}/result.json").Select(line => line.TrimEnd(',')).ToHashSet());
    }
}
