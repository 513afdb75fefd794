using System.Text.Json;
using SchemaBench.FileStudies;
using SchemaBench.Inputs;

namespace SchemaBench.Tests.Inputs;

public class GeneratorTests
{
    [Theory]
    [InlineData("{ sequence: 5, step: 2 }", BsonType.Int32, "5", "2003")]
    [InlineData("{ int: [1, 3] }", BsonType.Int32, "1", "3")]
    [InlineData("{ long: [5000000000, 5000000001] }", BsonType.Int64, "5000000000", "5000000001")]
    [InlineData("{ double: [1, 2], places: 1 }", BsonType.Double, "1", "2")]
    [InlineData("{ decimal: [1, 1.02] }", BsonType.Decimal128, "1", "1.02")]
    [InlineData(
        "{ date: [2024-02-28, 2024-03-01], unit: day }",
        BsonType.DateTime,
        "2024-02-28T00:00:00Z",
        "2024-02-29T00:00:00Z")]
    [InlineData("{ oneOf: [NO, 007, '5', zz], weights: [1, 1, 1, 0] }", BsonType.String, "007", "NO")]
    [InlineData("bool", BsonType.Boolean, "false", "true")]
    [InlineData("{ hex: 1 }", BsonType.String, "0", "f")]
    public void Generator_KeepsToItsTypeAndBounds(string generator, BsonType type, string min, string max)
    {
        var values = Records($"v: {generator}").ConvertAll(record => record["v"]);

        Assert.All(values, value => Assert.Equal(type, value.BsonType));
        Assert.Equal((min, max), (values.Min().ToString(), values.Max().ToString()));
    }

    [Fact]
    public void Rates_LeaveOutAndBlankTheirShares()
    {
        var records = Records("v: { uuid: {}, missingRate: 0.2, nullRate: 0.3 }");

        Assert.InRange(records.Count(record => !record.Contains("v")), 160, 240);
        Assert.InRange(records.Count(record => record.GetValue("v", 0).IsBsonNull), 255, 345);
    }

    [Fact]
    public void Ref_DrawsOnlyValuesThatTheDataHolds()
    {
        var records = Records(
            "parts: { array: [0, 2], of: { object: { code: { hex: 12, nullRate: 0.5 } } } }, v: { ref: rows.parts.code }, w: { ref: rows._id }");

        var held = records
            .SelectMany(record => record["parts"].AsBsonArray.Select(part => part["code"]))
            .Where(code => code.IsString);
        Assert.Subset(held.ToHashSet(), records.Select(record => record["v"]).ToHashSet());
        Assert.Subset(
            records.Select(record => record["_id"]).ToHashSet(),
            records.Select(record => record["w"]).ToHashSet());
    }

    [Theory]
    [InlineData(1.0)]
    [InlineData(1.5)]
    public void Zipf_FollowsItsExponent(double exponent)
    {
        var random = new SeededRandom(1);
        var counts = Enumerable.Range(0, 100_000).CountBy(_ => Zipf.Next(random, 50, exponent)).ToDictionary();

        Assert.Equal((0, 49), (counts.Keys.Min(), counts.Keys.Max()));
        Assert.InRange(counts[0] / (double)counts[3] / Math.Pow(4, exponent), 0.95, 1.05);
    }

    [Fact]
    public void Fake_EveryMethod_GivesTheSameValueForTheSameSeed()
    {
        var fields = string.Join(
            ", ",
            FakeGenerator.KnownNames.Select(name => $"{name.Replace('.', '_')}: {{ fake: {name} }}"));

        var (first, second) = (Records(fields, count: 3), Records(fields, count: 3));

        Assert.True(first[0].ElementCount > 150);
        Assert.Empty(
            first.Zip(second).SelectMany(pair => pair.First.Except(pair.Second)).Select(field => field.Name).Distinct());
    }

    [Fact]
    public void Schema_NamesEveryGeneratorAndOption()
    {
        var schema = JsonElement.Parse(File.ReadAllText(Sandbox.InRepository("docs/study.schema.json")));

        Assert.Equal(
            GeneratorReader
                .Kinds.SelectMany(kind => kind.Value.Append(kind.Key))
                .Union(["missingRate", "nullRate"])
                .Order(),
            schema
                .GetProperty("definitions")
                .GetProperty("generator")
                .GetProperty("anyOf")[1]
                .GetProperty("properties")
                .EnumerateObject()
                .Select(p => p.Name)
                .Order());
    }

    private static List<BsonDocument> Records(string fields, int count = 1000)
    {
        using var sandbox = new Sandbox();
        var study = StudyFile.Load(
            sandbox.Write(
                "s.yaml",
                $$"""
                data: { rows: { count: 1, fields: { {{fields}} } } }
                operations: { all: }
                designs: { plain: { collections: { rows: { from: rows } }, operations: { all: db.rows.find() } } }
                """));
        return [.. ((FileData)TestServer.Smoke(study, $"rows.count={count}").Source).Records("rows")];
    }
}
