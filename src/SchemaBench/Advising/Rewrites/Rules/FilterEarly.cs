using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Advising.Rewrites.Syntax;

namespace SchemaBench.Advising.Rewrites;

/// <summary>Moves each test of a <c>$match</c> ahead of the joins that it doesn't need.</summary>
internal sealed class FilterEarly : IRewrite
{
    public Step? At(Query query, int at, Premises data)
    {
        var tests = query[at].Tests();
        foreach (var test in tests)
        {
            var place = at;
            while (CanPass(query[place - 1], test))
            {
                place--;
            }

            // Stopping between a $lookup and its $unwind would keep the server from joining them.
            place += Join.Find(query, place - 1) is { Length: 2 } && place < at ? 1 : 0;
            if (query.Stages[place..at].FirstOrDefault(stage => stage.Name is "$lookup" or "$unwind") is { } passed)
            {
                var earlier = query[place].Tests();
                return new(
                    query.Splice(at, 1, Filters.Match(tests.Except([test])))
                        .Splice(place, earlier.Count > 0 ? 1 : 0, Filters.Match([.. earlier, test])),
                    $"Filter on {Listed(test.Paths())} before "
                    + (passed.OtherCollection is { } other ? $"the join to {other}" : "the $unwind")
                    + ", which then has fewer rows to work on.");
            }
        }

        return null;
    }

    private static bool CanPass(Stage stage, BsonDocument test) =>
        (stage.KeepsRows() || stage.Name is "$match" or "$sort" or "$unwind")
        && test.Paths().Any() && test.Paths().All(path => path != Expressions.WholeDocument && stage.Keeps(path));
}
