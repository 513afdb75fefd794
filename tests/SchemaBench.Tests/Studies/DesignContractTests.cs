using SchemaBench.Measuring;
using SchemaBench.Results;
using SchemaBench.Studies;

namespace SchemaBench.Tests.Studies;

/// <summary>What holds for every design of every built-in study.</summary>
public class DesignContractTests
{
    public static TheoryData<string> Studies => [.. BuiltInStudies.All().Select(study => study.Name)];

    [Theory]
    [MemberData(nameof(Studies))]
    public async Task Verify_EveryCaseIsCorrectAndCounted(string name)
    {
        var study = Find(name);

        // Each of its many designs is seeded twice, and a user has hundreds of events.
        var result = await TestServer.VerifyAsync(TestServer.Smoke(study, name == "events" ? ["users=4"] : []));

        Assert.Equal(study.Designs.Select(d => d.Name).Order(), result.Cases.Select(c => c.Design).Distinct().Order());
        Assert.All(result.Cases.Where(c => !study.Designs.Single(d => d.Name == c.Design).NeedsReplicaSet), item =>
        {
            Assert.True(item.Status == CaseStatus.Correct, $"{item.Design}/{item.Label()}: {item.Message}");
            Assert.DoesNotContain(item.Findings, finding => finding.Rule == "nothing-checked");
            Assert.NotNull(item.Work.DocsExamined);
        });
    }

    [Theory]
    [MemberData(nameof(Studies))]
    public void Catalog_EveryCaseHasExactlyOneBenchmarkOfItsOwn(string name)
    {
        var workload = TestServer.Smoke(Find(name));

        var found = new BenchmarkCatalog(typeof(Benchmarks.Portfolio.Original).Assembly)
            .Find(workload, new BenchmarkConfig(new(), false, false).Create(""));

        Assert.DoesNotContain(found, info => info.Type == typeof(StudyBenchmark));
        Assert.Equal(
            workload.Cases.Select(item => item.Id).Order(),
            found.SelectMany(info => info.BenchmarksCases).Select(BenchmarkCatalog.CaseIdOf).Order());
    }

    private static Study Find(string name) => BuiltInStudies.All().Single(study => study.Name == name);
}
