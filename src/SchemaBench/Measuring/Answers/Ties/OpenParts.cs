using MongoDB.Bson;

namespace SchemaBench.Measuring;

/// <summary>Holds an answer against several right ones. It must agree with them wherever they all agree.</summary>
internal static class OpenParts
{
    public static bool Allow(IReadOnlyList<BsonValue> right, BsonArray actual, AnswerOrder order)
    {
        // Rows in any order are paired by their ids, or as well as can be by their first fields.
        BsonArray Rows(BsonValue rows) => order == AnswerOrder.Exact
            ? rows.AsBsonArray
            : new BsonArray(rows.AsBsonArray.OrderBy(row => PairingKey(row, right[0])));

        var (rights, own) = (right.Select(Rows).ToList(), Rows(actual));
        return rights.TrueForAll(rows => rows.Count == own.Count)
            && own.Index().All(row => Allow(rights.ConvertAll(rows => rows[row.Index]), row.Item));
    }

    private static BsonValue PairingKey(BsonValue row, BsonValue right) => row is BsonDocument fields
        ? fields.GetValue((right.AsBsonArray.FirstOrDefault() as BsonDocument)?.FirstName() ?? "", BsonNull.Value)
        : row;

    private static bool Allow(List<BsonValue> right, BsonValue actual)
    {
        bool AllSame(BsonValue value, AnswerOrder order) =>
            right.TrueForAll(other => AnswerComparer.FirstDifference(other, value, order) is null);

        if (AllSame(right[0], AnswerOrder.Exact))
        {
            return AllSame(actual, AnswerOrder.Exact);
        }

        if (actual is BsonDocument fields && right.TrueForAll(value => value.IsBsonDocument))
        {
            return right.SelectMany(value => value.AsBsonDocument.Names).Union(fields.Names).All(name => Allow(
                right.ConvertAll(value => value.AsBsonDocument.GetValue(name, BsonUndefined.Value)),
                fields.GetValue(name, BsonUndefined.Value)));
        }

        return right[0] is not BsonArray items
            || (AllSame(items, AnswerOrder.Any)
                ? AllSame(actual, AnswerOrder.Any)
                : right.Exists(value => (value as BsonArray)?.Count == (actual as BsonArray)?.Count));
    }
}
