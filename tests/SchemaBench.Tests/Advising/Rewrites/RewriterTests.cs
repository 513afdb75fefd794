using SchemaBench.Advising;

namespace SchemaBench.Tests.Advising;

public class RewriterTests(Shops shops) : IClassFixture<Shops>
{
    /// <summary>An ordinary request, and one with nulls and with values that no document has.</summary>
    private static readonly BsonDocument[] Requests =
    [
        BsonDocument.Parse("""
            { tier: 'gold', status: 'open', skip: 0, least: 3, year: 2024, month: 12, text: '2024-12-31',
              date: ISODate('2024-12-01T00:00:00Z') }
            """),
        BsonDocument.Parse("""
            { tier: null, status: null, skip: 3, least: null, year: null, month: 13, text: '2024-13-1',
              date: ISODate('2024-12-31T00:00:01Z') }
            """),
    ];

    public static TheoryData<string, string> Cases => [.. RewriteCases.All];

    public static TheoryData<string, string> Lookalikes => [.. RewriteCases.Lookalikes];

    [Theory]
    [MemberData(nameof(Cases))]
    public void Candidates_OnCleanAndFlawedData_GiveTheSameAnswers(string reason, string text)
    {
        var code = Read(text);

        var reasons = Candidates(code, shops.Clean.Holds).SelectMany(each => each.Reasons);

        Assert.Contains(reason, string.Join('\n', reasons));
        Assert.NotEqual(new BsonArray(), shops.Clean.Ask(code, Requests[0]));
        Assert.All(shops.For(text), shop => AssertSameAnswers(code, shop));
    }

    [Theory]
    [MemberData(nameof(Lookalikes))]
    public void Candidates_WhereARewriteWouldBeWrong_GoWithoutIt(string reason, string text)
    {
        var reasons = Candidates(Read(text), shops.Clean.Holds).SelectMany(each => each.Reasons);

        Assert.DoesNotContain(reason, string.Join('\n', reasons));
        AssertSameAnswers(Read(text), shops.Clean);
    }

    [Fact]
    public void Candidates_OfAnyRead_AreFewAndDistinctAndIncludeOneWithoutAssumptions() =>
        Assert.All(RewriteCases.All.Select(each => Read(each.Code)), code =>
        {
            var candidates = Candidates(code, _ => true).ToList();

            Assert.InRange(candidates.Count, 1, 8);
            Assert.Distinct(candidates.Select(each => $"{each.Code}").Append($"{code}"));
            Assert.All(candidates, each => Assert.Equal(each.Code.Commands, Read($"{each.Code}").Commands));
            Assert.Equal(
                Candidates(code, _ => false).Any(),
                candidates.Exists(each => each.Assumptions.Count == 0));
        });

    [Fact]
    public void Candidates_WithACollation_CheckTheDataWithIt()
    {
        var code = Read("""
            db.customers.aggregate([
              { $lookup: { from: 'customers', localField: 'tier', foreignField: 'tier', as: 'peer' } },
              { $unwind: '$peer' }, { $count: 'pairs' }], { collation: { locale: 'en', strength: 2 } })
            """);

        var assumptions = Candidates(code, _ => true).SelectMany(each => each.Assumptions);

        Assert.Equal([code.Commands[0].Collation], assumptions.Select(each => each.Check.Collation).Distinct());
        AssertSameAnswers(code, shops.Clean);
    }

    private static IEnumerable<Rewritten> Candidates(OperationCode code, Func<Assumption, bool> holds) =>
        Rewriter.Candidates(code, Shops.Design, new(new(7, 0), each => holds(each) ? null : "that is false"), []);

    private static OperationCode Read(string text) => new ScriptReader(new("test", 1), (_, _) => { }).ReadOperation(
        text, new([.. Shops.Design.Collections.Select(each => each.Name)], [.. Requests[0].Names], error => throw error));

    private static void AssertSameAnswers(OperationCode code, Shop shop)
    {
        var candidates = Candidates(code, shop.Holds).ToList();
        var isOrdered = code.Script is not null || code.Commands[0].Pipeline.Stages
            .LastOrDefault(stage => stage.Name is "$sort" or "$group")?.Name == "$sort";
        string[] Rows(OperationCode asked, BsonDocument request)
        {
            var answer = shop.Ask(asked, request);
            var rows = (answer as BsonArray ?? [answer]).Select(row => Plain(row).ToJson());
            return [.. isOrdered ? rows : rows.Order(StringComparer.Ordinal)];
        }

        foreach (var request in Requests.Take(candidates.Count == 0 ? 0 : $"{code}".Contains("params") ? 2 : 1))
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
