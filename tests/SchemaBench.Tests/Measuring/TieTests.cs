using CsCheck;
using SchemaBench.Measuring;
using SchemaBench.Queries;

namespace SchemaBench.Tests.Measuring;

/// <summary>Each query runs as it is in the reference, and with its ties broken the other way in a rival.</summary>
public class TieTests
{
    private const string Page = "{ $skip: 2 }, { $limit: 5 }";

    [Fact]
    public async Task AnotherOrderOfTies_IsRight_AndAnyOtherDifferenceIsStillWrong()
    {
        (bool Ordered, string Query, string Fault, string Faulty)[] cases =
        [
            (true, "find({}, { _id: 1 }).sort({ a: 1 TIES }).skip(2).limit(5)", "a: 1", "a: -1"),
            (true, "find({}, { b: 1 }).sort({ a: -1 TIES })", "a: -1", "b: -1"),
            (false, "find({}).sort({ a: 1 TIES }).limit(20)", "limit(20)", "limit(19)"),
            (true, "find({}).sort({ tags: -1 TIES }).limit(9)", "find({})", "find({}, { b: 0 })"),
            (true, "find({}).sort({ name: 1 TIES }).collation({ locale: 'en', strength: 2 })", "name: 1", "name: -1"),
            (true, $"aggregate([{{ $sort: {{ a: 1 TIES }} }}, {Page}, {{ $project: {{ b: 1 }} }}])", "$skip: 2", "$skip: 30"),
            (true, $"aggregate([{{ $sort: {{ a: 1 TIES }} }}, {Page}, {{ $unwind: '$tags' }}])", "a: 1", "b: 1"),
            (false, $"aggregate([{{ $sort: {{ a: 1 TIES }} }}, {{ $match: {{ b: {{ $gt: 3 }} }} }}, {Page}])", "$gt", "$lt"),
            (true, "aggregate([COUNTED, { $limit: 3 }])", "$limit: 3", "$limit: 2"),
            (false, "aggregate([{ $sort: { a: 1 TIES } }, { $group: { _id: '$name', ids: { $push: '$_id' } } }])", "'$_id'", "'$b'"),
            (true, "aggregate([{ $sort: { a: 1 TIES } }, { $group: { _id: 0, id: { $first: '$_id' }, n: { $sum: 1 } } }])", "$sum: 1", "$sum: 2"),
        ];
        string Broken(int i, int direction) => cases[i].Query
            .Replace("COUNTED", "{ $group: { _id: '$_id', count: { $sum: 1 } } }, { $sort: { count: -1 TIES } }")
            .Replace("TIES", $", _id: {direction}");
        string Design(string name, Func<int, string> query) =>
            $"  {name}:\n    collections: {{ c: {{ from: rows }} }}\n    operations:\n"
            + string.Concat(cases.Select((_, i) => $"      q{i}: |\n        db.c.{query(i)}\n"));
        var text = """
            data:
              rows:
                count: 600
                fields:
                  _id: { sequence: 1 }
                  a: { int: [1, 3], missingRate: 0.1, nullRate: 0.1 }
                  b: { int: [1, 9] }
                  name: { oneOf: [x, X, y] }
                  tags: { array: [1, 2], of: { int: [1, 3] } }
            operations:

            """
            + string.Concat(cases.Select((item, i) => $"  q{i}: {{ ordered: {item.Ordered} }}\n"))
            + "designs:\n"
            + Design("reference", i => cases[i].Query.Replace("TIES", "").Replace("COUNTED", "{ $sortByCount: '$_id' }"))
            + Design("other", i => Broken(i, -1))
            + Design("faulty", i => Broken(i, -1).Edit(cases[i].Fault, cases[i].Faulty))
            + Design("broken-ties", i => Broken(i, 1));

        var result = await Made.VerifyAsync(text);

        Assert.All(result.Cases, item => Assert.True(
            item.Answer() == (item.Design == "faulty" ? "wrong" : "correct"), $"{item.Design}/{item.Operation}: {item.Message}"));
        Assert.All(
            result.Cases.Where(item => item.Design == "other"),
            item => Assert.Contains(item.Findings, finding => finding.Rule == "open-order"));
    }

    [Fact]
    public void AnyPageOfAnyShuffleWithinTies_IsAllowed_AndNoneWithARowFromAnotherTie() =>
        Gen.Select(Gen.Int[0, 4].Array[2, 20], Gen.Int[0, 3], Gen.Int[1, 8], Gen.Int).Check(sample =>
        {
            var (keys, skip, limit, seed) = sample;
            var random = new SeededRandom(seed);
            var sorted = keys.Order().Select((key, id) => (Key: key, Id: id)).ToList();
            var query = SortedQuery.Of(new(CommandKind.Find, "c") { Sort = new BsonDocument("a", 1), Skip = skip, Limit = limit });
            var tied = new TiedRows(query, sorted.ConvertAll(row => new SortedRow(new("k0", row.Key), [row.Id])));
            var page = sorted.OrderBy(row => (row.Key, random.NextDouble())).Skip(skip).Take(limit).ToList();
            var answer = new BsonArray(page.Select(row => row.Id));

            Assert.True(tied.AllowInOrder(answer));
            Assert.True(tied.AllowInAnyOrder(new BsonArray(answer.Reverse())));
            foreach (var stranger in sorted.Where(row => page.Count > 0 && row.Key != page[^1].Key))
            {
                answer[^1] = stranger.Id;
                Assert.False(tied.AllowInOrder(answer) || tied.AllowInAnyOrder(answer));
            }
        });
}
