using MongoDB.Bson;

namespace SchemaBench.Measuring;

/// <summary>
/// Picks the telling ones among the requests that a study in C# allows. Its requests can't be taken apart, so the
/// oracle's answers say which are odd: the largest, the emptiest, and those with a null or a rare value.
/// </summary>
internal static class OracleChoice
{
    public const int MostRead = 100_000;

    public static ChosenRequests Of(IRead read, object source, IReadOnlyDictionary<string, string> values, int calls)
    {
        var allowed = read.AllowedFor(source, values).Take(MostRead + 1).ToList();
        var tried = allowed.Take(MostRead).ToList().Spread().Take(read.HasOracle ? calls : 0).ToList();
        var traits = new RecordTraits(new HashSet<BsonValue>());
        foreach (var request in tried)
        {
            traits.Add(new BsonDocument("answer", BsonTree.From(read.Expect(source, request))));
        }

        var odd = traits.All.Select(numbers => numbers.Take(3).Select(number => tried[number])).InTurns();
        var edges = new[] { odd, allowed.Take(MostRead).ToList().Spread() }.InTurns().Distinct();
        return new(edges, allowed, allowed.Count <= MostRead ? allowed.Count : null);
    }
}
