using SchemaBench.Analysis;
using SchemaBench.FileStudies;
using SchemaBench.Inputs;
using SchemaBench.Tests.Scripts;

namespace SchemaBench.Tests.Inputs;

public class GivenRequestTests
{
    private const string Flats = """
        data:
          users: { count: 600, fields: { name: { int: [1, 100000] } } }
          flats:
            count: 500
            fields:
              owner: { ref: users._id, unique: true }
              tenant: { ref: users._id, unique: true }
              named: { ref: users.name, unique: true }
              city: { oneOf: [Lyon, Oslo] }
              floor: { int: [1, 2] }
        operations:
          at: { perDay: 5000, examples: [{ city: Lyon, floor: 2 }, { floor: 1, city: Oslo }] }
          move: { perDay: 20, examples: [{ city: Lyon }] }
        designs:
          right: &right
            collections: { flats: { from: flats } }
            operations:
              at: "db.flats.find({ city: params.city, floor: params.floor })"
              move: "db.flats.updateOne({ city: params.city, floor: 1 }, { $set: { floor: 2 } })"
          right-on-the-examples:
            collections: { flats: { from: flats } }
            operations:
              at: "db.flats.find({ city: params.city, floor: params.city == 'Lyon' ? 2 : 1 })"
        """;

    [Fact]
    public async Task Examples_AreTheOnlyRequests_AndPerDayIsTheMix()
    {
        var result = await Made.VerifyAsync(Flats, null, "users.count=600", "flats.count=500");

        var second = result.Cases.Single(item => item.Design == "right-on-the-examples");
        Assert.Equal((2, true, null), (second.Evidence.Requests, second.Evidence.IsExhaustive, second.Message));
        Assert.Equal(new Dictionary<string, double> { ["at"] = 5000, ["move"] = 20 }, result.DailyMix);
        result.Cases.ForEach(item => item.Time = Made.Case().Time);
        Assert.Equal("right", Assert.Single(DailyCost.ByDesign(result)).Design.Name);
    }

    [Theory]
    [InlineData(500, 600)]
    [InlineData(97, 99)]
    [InlineData(1, 1)]
    public void UniqueRef_GivesEachValueAtMostOnce(int flats, int users)
    {
        var data = Data(flats, users);
        var (all, ids) = (data.Records("flats").ToList(), data.Records("users").Select(user => user["_id"]).ToHashSet());

        Assert.All((string[])["owner", "tenant", "named"], field => Assert.Distinct(all.Select(flat => flat[field])));
        Assert.Subset(ids, all.Select(flat => flat["owner"]).ToHashSet());
        Assert.True(flats == 1 || all.Count(flat => flat["owner"] == flat["tenant"]) < flats / 2);
    }

    [Fact]
    public void UniqueRef_WithTooFewValues_SaysWhatToDo() => Assert.Contains(
        "flats needs more unique values than the 10 that users._id has",
        Assert.Throws<InputException>(() => Data(11, 10).Records("flats").ToList()).Message);

    [Theory]
    [InlineData("{ floor: 1, city: Oslo }", "{ city: Oslo }", "An example needs the first's names: city, floor.")]
    [InlineData("perDay: 20,", "parameters: { a: bool },", "in place of 'parameters'")]
    [InlineData("data:", "now: soon\ndata:", "'now' must be a time")]
    public void Mistake_IsNamed(string old, string replacement, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Scripted.Load(Flats.Edit(old, replacement))).Message);

    [Fact]
    public void Writer_KeepsThemAll()
    {
        var text = StudyWriter.Write(Scripted.Load($"now: 2026-05-05\n{Flats}").Spec);

        Assert.Equal(text, StudyWriter.Write(Scripted.Load(text).Spec));
        Assert.All(
            (string[])["now: 2026-05-05", "unique: true", "perDay: 5000", "{city: Lyon, floor: 2}", "== 'Lyon' ? 2 : 1"],
            part => Assert.Contains(part, text));
    }

    private static FileData Data(int flats, int users) =>
        (FileData)TestServer.Smoke(Scripted.Load(Flats), $"flats.count={flats}", $"users.count={users}").Source;
}
