namespace SchemaBench.Tests.Inputs;

public class StudyFileMistakeTests
{
    private const string Find = "db.items.find({ price: params.price }, { name: 1 })";

    [Theory]
    [InlineData("count: 50", "cuont: 50", "3:13: Unknown key 'cuont'. Did you mean 'count'?")]
    [InlineData("{ int: [1, 40] }", "{ itn: [1, 40] }", "4:94: Unknown generator 'itn'. Did you mean 'int'?")]
    [InlineData("[1, 40]", "[40, 1]", "4:99: The range's lower bound must come first.")]
    [InlineData(
        "company.companyName",
        "company.companyNam",
        "3:70: Unknown fake 'company.companyNam'. Did you mean 'company.companyName'?")]
    [InlineData("ref: items.price", "ref: item.price", "6:56: Unknown data set 'item'. Did you mean 'items'?")]
    [InlineData("ref: items.price", "ref: items.prize", "6:56: Unknown field of items 'prize'. Did you mean 'price'?")]
    [InlineData(
        "{ makers: { from: makers }",
        "{ makers: { from: maker }",
        "10:36: Unknown data set 'maker'. Did you mean 'makers'?")]
    [InlineData(
        "price: params.price }, { name",
        "price: params.prize }, { name",
        "28:32: Unknown parameter 'prize'. Did you mean 'price'?")]
    [InlineData("{ name: 1 })", "{ name: 1 )", "28:58: Unexpected token ')'.")]
    [InlineData("db.items.find(", "db.item.find(", "28:12: Unknown collection 'item'. Did you mean 'items'?")]
    [InlineData("db.items.find(", "db.items.fnd(", "28:18: Unknown method 'fnd'. Did you mean 'find'?")]
    [InlineData("{ $project:", "{ $projct:", "15:11: Unknown stage '$projct'. Did you mean '$project'?")]
    [InlineData(
        "updateMany({ maker: params.maker }, { $set: { name: params.name } })",
        "updateMany({}, { name: 1 })",
        "30:18: updateMany() takes operators")]
    [InlineData("\"{ maker: 1 }\"", "\"{ maker 1 }\"", "25:44: Unexpected number.")]
    [InlineData("name: shop", "name: shop\nname: again", "2:1: 'name' is here twice.")]
    public void Load_Mistake_GetsItsPlaceCauseAndNearestName(string old, string replacement, string message) =>
        Assert.StartsWith($"study.yaml:{message}", Assert.Single(Mistakes(Made.Shop.Edit(old, replacement))));

    [Fact]
    public void Load_SeveralMistakes_AreAllListedInOrder()
    {
        var text = Made
            .Shop.Edit("{ fake: company.companyName }", "{ ref: items.price }")
            .Edit("{ int: [1, 40] }", "{ ref: makers.name }")
            .Edit("requests: 4", "orderd: true")
            .Edit("{ name: 1 })", "{ name: params.nmae })");

        Assert.Collection(
            Mistakes(text),
            line => Assert.Contains("cycle: makers.name -> items.price -> makers.name", line),
            line => Assert.Contains("cycle: items.price -> makers.name -> items.price", line),
            line => Assert.Contains("Did you mean 'ordered'?", line),
            line => Assert.Contains("Unknown parameter 'nmae'", line));
    }

    [Theory]
    [InlineData("db.getSiblingDB('prod').items.deleteMany({})")]
    [InlineData("db.getMongo().getDB('prod').items.find()")]
    [InlineData("db.runCommand({ dropDatabase: 1 })")]
    [InlineData("db.items.renameCollection('prod.items')")]
    [InlineData("db._schemabench.deleteMany({})")]
    [InlineData("db.items.aggregate([{ $out: { db: 'prod', coll: 'items' } }])")]
    [InlineData("db.items.aggregate([{ $merge: { into: { db: 'prod', coll: 'items' } } }])")]
    [InlineData("db.items.aggregate([{ $merge: { into: params.price } }])")]
    [InlineData("db.items.aggregate([{ $merge: params.price }])")]
    [InlineData("db.items.aggregate([params.price])")]
    [InlineData("db.items.aggregate(params.price)")]
    [InlineData("db.items.aggregate([{ $lookup: params.price }])")]
    [InlineData("db.items.aggregate([{ $lookup: { from: { db: 'prod', coll: 'items' }, pipeline: [], as: 'x' } }])")]
    [InlineData("db.items.aggregate([{ $unionWith: { db: 'prod', coll: 'items' } }])")]
    [InlineData("db.items.aggregate([{ $facet: { a: [{ $unionWith: { coll: 'items', pipeline: params.price } }] } }])")]
    [InlineData("db.items.aggregate([{ $currentOp: {} }])")]
    [InlineData("db.items.aggregate([], { $db: 'prod' })")]
    public void Load_StatementThatReachesOutside_IsRefused(string statement) =>
        Assert.Contains(Mistakes(Made.Shop.Edit(Find, statement)), line =>
            line.StartsWith("study.yaml:28:", StringComparison.Ordinal));

    [Theory]
    [InlineData("{ $unset: \"m\" }", "{ $out: { db: 'prod', coll: 'items' } }", "$out can't be used here")]
    [InlineData("{ from: makers }", "{ from: makers, options: { $db: prod } }", "'$db' is not an option")]
    public void Load_CollectionThatReachesOutside_IsRefused(string old, string replacement, string message) =>
        Assert.Contains(message, Assert.Single(Mistakes(Made.Shop.Edit(old, replacement))));

    [Fact]
    public void Load_PastALimit_IsRefused()
    {
        var aliases =
            "a0: &a0 [x, x]\n"
            + string.Concat(Enumerable.Range(1, 40).Select(n => $"a{n}: &a{n} [*a{n - 1}, *a{n - 1}]\n"));

        Assert.Contains("limit of 200,000 values", Assert.Single(Mistakes(aliases)));
        Assert.Contains("limit of 50 levels", Assert.Single(Mistakes("a: " + new string('[', 100_000))));
        Assert.Contains("limit of 2 MB", Assert.Single(Mistakes(new string('#', 3_000_000))));
        Assert.Contains("from a newer SchemaBench", Assert.Single(Mistakes("formatVersion: 2\nnews: 1")));
    }

    [Fact]
    public void Load_MangledFile_GivesAStudyOrItsMistakes()
    {
        using var sandbox = new Sandbox();
        foreach (
            var text in (string[])
                [
                    Made.Shop,
                    File.ReadAllText(Sandbox.InRepository("tests/SchemaBench.Tests/Fixtures/format-1/study.yaml")),
                ])
        {
            Made.Mangled(text)
                .Check(
                    mangled =>
                    {
                        var error = Record.Exception(() =>
                            TestServer.Smoke(StudyFile.Load(sandbox.Write("study.yaml", mangled))));

                        Assert.True(
                            error is null || (error is InputException && error.Message.Contains("study.yaml")),
                            $"{error}\n{mangled}");
                    },
                    count: 700);
        }
    }

    private static string[] Mistakes(string text)
    {
        using var sandbox = new Sandbox();
        return Assert
            .Throws<InputException>(() => StudyFile.Load(sandbox.Write("study.yaml", text)))
            .Message.Replace(sandbox.Folder + "/", "")
            .Split('\n');
    }
}
