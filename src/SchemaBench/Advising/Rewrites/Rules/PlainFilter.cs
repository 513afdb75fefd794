using SchemaBench.Queries;
using MongoDB.Bson;
using static SchemaBench.Advising.Rewrites.Syntax;

namespace SchemaBench.Advising.Rewrites;

/// <summary>Turns a comparison in <c>$expr</c> into a plain filter.</summary>
internal sealed class PlainFilter : IRewrite
{
    public Step? At(Query query, int at, Premises data)
    {
        var tests = query[at].Tests();
        var plain = tests.ConvertAll(test =>
            test.Contains("$expr") ? data.Attempt(() => Plain(test[0], query, at, data)) : null);
        var paths = Listed(plain.OfType<BsonDocument>().SelectMany(test => test.Paths()));
        return paths == ""
            ? null
            : new(
                query.Splice(at, 1, Filters.Match(tests.Zip(plain, (old, made) => made ?? old))),
                $"Test {paths} with a plain filter, which any index on it can serve, instead of $expr.");
    }

    /// <summary>As <c>$type</c> names the values that a filter compares with this one; null for a parameter.</summary>
    public static string? TypeOf(BsonValue value) => value switch
    {
        _ when !value.IsConstant() => null,
        BsonString => "string",
        BsonDateTime => "date",
        BsonObjectId => "objectId",
        BsonBoolean => "bool",
        _ => double.IsNaN(value.ToDouble()) ? null : "number",
    };

    private static BsonDocument? Plain(BsonValue expression, Query query, int at, Premises data)
    {
        if (expression.AsCall() is ("$or" or "$and", [_, ..] parts) call)
        {
            var all = parts.Select(part => Plain(part, query, at, data)).OfType<BsonDocument>().ToArray();
            return all.Length < parts.Length ? null
                : call.Name == "$or" ? Call("$or", all)
                : Filters.AllOf(all);
        }

        foreach (var (left, name, value) in Filters.Readings(expression))
        {
            if (left.AsPath() is { } path && IsSame(Origin.Of(query, at, path), name, value, data))
            {
                return Doc(path, name == "$eq" ? value : Doc(name, value));
            }
        }

        return null;
    }

    /// <summary>A filter looks into arrays, takes missing for null, and compares only values of one type.</summary>
    private static bool IsSame(Origin? field, string name, BsonValue value, Premises data)
    {
        if (name is "$gt" or "$gte" or "$lt" or "$lte")
        {
            return TypeOf(value) is { } type && data.Typed(field, type, orNull: name is "$gt" or "$gte");
        }

        BsonValue[] values = name == "$in" && value is BsonArray items ? [.. items] : [value];
        return values.All(each => each.IsConstant() || each.IsParameter())
            && data.NoArray(field) && (values.All(each => each.IsConstant()) || data.Present(field));
    }
}
