namespace SchemaBench.Tests.Advising;

public class RewriterTests(Shops shops) : IClassFixture<Shops>
{
    public static TheoryData<string> Cases => [.. RewriteCase.All.Where(each => each.Fires).Select(each => each.Name)];

    public static TheoryData<string> Lookalikes => [.. RewriteCase.All.Where(each => !each.Fires).Select(each => each.Name)];

    [Theory]
    [MemberData(nameof(Cases))]
    public void Candidates_OnCleanAndFlawedData_GiveTheSameAnswers(string name)
    {
        var pinned = RewriteCase.Named(name);
        var code = pinned.Code;

        Assert.Contains(pinned.Rule, Shops.Candidates(code, shops.Clean.Holds).SelectMany(each => each.Rules));
        Assert.NotEqual(new BsonArray(), shops.Clean.Ask(code, Shops.Requests[0]));
        Assert.All(shops.For(pinned.Text), shop => AssertSameAnswers(code, shop));
    }

    [Theory]
    [MemberData(nameof(Lookalikes))]
    public void Candidates_OfALookalike_GiveTheSameAnswers(string name) =>
        AssertSameAnswers(RewriteCase.Named(name).Code, shops.Clean);

    [Fact]
    public void Candidates_WithACollation_CheckTheDataWithIt()
    {
        var code = Shops.Read("""
            db.customers.aggregate([
              { $lookup: { from: 'customers', localField: 'tier', foreignField: 'tier', as: 'peer' } },
              { $unwind: '$peer' }, { $count: 'pairs' }], { collation: { locale: 'en', strength: 2 } })
            """);

        var assumptions = Shops.Candidates(code, _ => true).SelectMany(each => each.Assumptions);

        Assert.Equal([code.Commands[0].Collation], assumptions.Select(each => each.Check.Collation).Distinct());
        AssertSameAnswers(code, shops.Clean);
    }

    private static void AssertSameAnswers(OperationCode code, Shop shop)
    {
        var candidates = Shops.Candidates(code, shop.Holds);
        var isOrdered = code.Script is not null || code.Commands[0].Pipeline.Stages
            .LastOrDefault(stage => stage.Name is "$sort" or "$group")?.Name == "$sort";
        string[] Rows(OperationCode asked, BsonDocument request)
        {
            var answer = shop.Ask(asked, request);
            var rows = (answer as BsonArray ?? [answer]).Select(row => Plain(row).ToJson());
            return [.. isOrdered ? rows : rows.Order(StringComparer.Ordinal)];
        }

        foreach (var request in Shops.Requests.Take(candidates.Count == 0 ? 0 : $"{code}".Contains("params") ? 2 : 1))
        {
            // A read that the server refuses on this data, such as for the year of a text, has no answer to keep.
            string[] expected = null;
            if (Record.Exception(() => expected = Rows(code, request)) is MongoCommandException && shop.Name != "clean")
            {
                continue;
            }

            Assert.All(candidates, each => Assert.True(
                Rows(each.Code, request) is var actual && expected.SequenceEqual(actual),
                $"{shop.Name}, {request}\n{each.Code}\n{string.Join('\n', expected.Except(actual).Take(2))}\n"
                + $"became\n{string.Join('\n', actual.Except(expected).Take(2))}"));
        }
    }

    /// <summary>As the answer check sees it: without the order of fields or the types of numbers.</summary>
    private static BsonValue Plain(BsonValue value) => value switch
    {
        BsonDocument fields => new BsonDocument(fields.MapValues(Plain).OrderBy(each => each.Name, StringComparer.Ordinal)),
        BsonArray items => new BsonArray(items.Select(Plain)),
        _ => value.IsNumeric ? Math.Round(value.ToDouble(), 9) : value,
    };
}
