using SchemaBench.FileStudies;
using SchemaBench.Inputs;
using SchemaBench.Queries;
using SchemaBench.Reports;
using SchemaBench.Results;

namespace SchemaBench.Tests.Inputs;

public class StudyWriterTests
{
    private const string Awkward = """
        name: "no: #1"
        description: "two\nlines "
        data:
          "007":
            count: 30
            fields:
              a: { oneOf: ["1", 1, 1.0, 1e20, -2.5, "null", null, "", " x ", NO, "2025-01-01", 2025-01-01, 2025-01-01T09:00:00.5Z, "a, b"] }
              b: { constant: { k: [{ $numberLong: "5" }, { $numberDecimal: "1.10" }, { $oid: 0123456789abcdef01234567 }, true] } }
              c: { sequence: 2025-01-01T09:30:00Z, step: 60, nullRate: 0.1, missingRate: 0.2 }
              d: { array: [0, 3], of: { object: { e: point, f: uuid, g: objectId, h: { long: [-5, 2000000000000000001] } } } }
              "true": { decimal: [0.001, 1e9], places: 3 }
              j: { date: ["2025-01-01T00:00:00.250Z", 2025-01-02], unit: millisecond }
        operations:
          all: { parameters: { "a b": { ref: "007.a" } } }
          bare:
        designs:
          one:
            collections:
              "c d": { from: "007", indexes: ["{ a: 1 }, { name: 'mine', partialFilterExpression: { a: { $gt: Long(1) } } }"] }
              empty: { options: { capped: true, size: 4096 }, shardKey: { _id: hashed } }
            operations:
              all: 'db["c d"].find({ a: { $ne: params["a b"] } })'
              bare: db.empty.find()
        """;

    public static TheoryData<string> Files =>
    [
        .. from folder in (string[])["examples", "tests/SchemaBench.Tests/Fixtures", "src/SchemaBench/Workflows"]
           from file in Directory.GetFiles(Sandbox.InRepository(folder), "*.yaml", SearchOption.AllDirectories)
           group file by File.ReadAllText(file) into copies
           select Path.GetRelativePath(Sandbox.Repository, copies.First()),
    ];

    [Theory]
    [MemberData(nameof(Files))]
    public Task EveryExampleAndFixture_WrittenAndReadAgain_GivesTheSameResults(string file) =>
        AssertSameAfterRoundTripAsync(Sandbox.InRepository(file));

    [Fact]
    public async Task AwkwardNamesAndValues_SurviveToo()
    {
        using var sandbox = new Sandbox();
        await AssertSameAfterRoundTripAsync(sandbox.Write("awkward.yaml", Awkward));
    }

    [Fact]
    public void AChangedStudy_IsWrittenAsPeopleWouldWriteIt()
    {
        using var sandbox = new Sandbox();
        var shop = Load(sandbox.Write("shop.yaml", Made.Shop)).Spec;

        var text = StudyWriter.Write(shop with { Designs = [shop.Designs[1] with { Name = "only" }] });

        Assert.Contains("\n      price: {int: [1, 40]}\n", text);
        Assert.Contains("\n      by-price: |\n        db.items.find({ price: params.price }, { name: 1 })\n", text);
        Assert.Equal("only", Assert.Single(Load(sandbox.Write("changed.yaml", text)).Designs).Name);
    }

    private static async Task AssertSameAfterRoundTripAsync(string path)
    {
        using var sandbox = new Sandbox();
        var original = Load(path);
        foreach (var data in original.Spec.Data.Select(set => set.File).OfType<string>())
        {
            sandbox.Write(data, File.ReadAllBytes(Path.Combine(Path.GetDirectoryName(path), data)));
        }

        var text = StudyWriter.Write(original.Spec);
        var again = Load(sandbox.Write("again.yaml", text));

        Assert.Equal(text, StudyWriter.Write(again.Spec));
        Assert.Equal(await ResultsAsync(original), await ResultsAsync(again));
    }

    private static async Task<List<string>> ResultsAsync(FileStudy study)
    {
        var workload = TestServer.Smoke(study);
        var result = await TestServer.VerifyAsync(workload);
        Assert.All(result.Cases, item => Assert.True(item.Status == CaseStatus.Correct, item.Message));
        return
        [
            ResultJson.Write(StudyListing.Of(study)),
            .. study.Spec.Data.SelectMany(set => ((FileData)workload.Source).Records(set.Name).Take(50)).Select(ShellWriter.Source),
            .. result.Cases.Select(item => $"{item.Design} {item.AnswersChecked} {item.AnswersDigest} {item.Work}"),
            .. result.Designs.SelectMany(design => design.Storage.Collections)
                .Select(stored => $"{stored.Name} {stored.DataBytes} {string.Join(' ', stored.Indexes.Keys)}"),
        ];
    }

    private static FileStudy Load(string path) => StudyFile.Load(path, _ => { }, default);
}
