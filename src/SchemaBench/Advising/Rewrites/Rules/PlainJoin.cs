using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising.Rewrites;

/// <summary>Turns a join by <c>let</c> and <c>$expr</c> into one by <c>localField</c>.</summary>
internal sealed class PlainJoin : IRewrite
{
    public Step? At(Query query, int at, Premises data)
    {
        if (Join.Find(query, at) is not { Local: null } join)
        {
            return null;
        }

        var filters = join.Inside.Stages.TakeWhile(stage => stage.Name == "$match").ToList();
        var tests = filters.SelectMany(stage => stage.Tests()).ToList();
        var variables = join.Variables;
        var keys =
            from test in tests
            from reading in Filters.Readings(test.GetValue("$expr", null))
            let foreign = reading.Left.AsPath()
            let local = reading.Right is BsonString { Value: ['$', '$', .. var name] }
                ? variables.GetValue(name, null).AsPath()
                : null
            where reading.Name is "$eq" or "$in" && foreign?.HasNumber() == false && local is not null
            orderby foreign != "_id"
            select (test, local, foreign, isList: reading.Name == "$in");

        Step? By(BsonDocument test, string local, string foreign, bool isList)
        {
            // localField looks into arrays, and matches null with missing. $expr does neither.
            var (here, there) = (Origin.Of(query, at, local), new Origin(join.From, foreign));
            var same = isList
                ? data.ListOf(here, documents: false, orNull: false) && data.NoArray(there) && data.Present(there)
                : data.NoArray(here) && data.NoArray(there) && (data.Present(there) || data.Present(here));
            var plain = join with { Fields = join.Fields.With("localField", local).With("foreignField", foreign) };
            Stage[] left = [.. Filters.Match(tests.Except([test])), .. join.Inside.Stages[filters.Count..]];
            return same
                ? new(
                    query.Splice(at, 1, plain.With(left)),
                    $"Join {local} to {there} with localField and foreignField, which cost less than let and $expr.")
                : null;
        }

        return keys.Select(key => data.Attempt(() => By(key.test, key.local, key.foreign, key.isList)))
            .FirstOrDefault(step => step is not null);
    }
}
