using System.Globalization;
using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench;

/// <summary>
/// Puts the items of each set in one order, so that whatever compares answers needn't know of sets. That order is
/// blind to field order, numeric type and the last digits of a sum, as the comparison is.
/// </summary>
internal static class SetSorter
{
    /// <summary>A copy, as a value may share its parts with a request.</summary>
    public static BsonValue Sorted(BsonValue value, OpenOrder order)
    {
        switch (value)
        {
            case BsonDocument fields:
                return new BsonDocument(
                    fields.Select(field => new BsonElement(field.Name, Sorted(field.Value, order.Field(field.Name)))));
            case BsonArray array:
                var itemOrder = order.Item;
                var items = array.Select(item => Sorted(item, itemOrder)).ToList();
                var runs = order.IsSet ? [items] : order.SortedBy is { } keys ? Ties(items, keys) : null;
                return new BsonArray(runs?.SelectMany(InOrder) ?? items);
            default:
                return value;
        }
    }

    private static IEnumerable<BsonValue> InOrder(List<BsonValue> items) => items
        .OrderBy(item => Key(item, Roughly), StringComparer.Ordinal)
        .ThenBy(item => Key(item, number => $"{number}"), StringComparer.Ordinal);

    /// <summary>The runs of neighbours with the same values at the paths. Where no item has any, none tie.</summary>
    private static List<List<BsonValue>> Ties(List<BsonValue> items, IReadOnlyList<string> paths)
    {
        var keys = items.ConvertAll(item => new BsonArray(
            paths.Select(path => new BsonArray(FieldPath.Values(item, path.Split('.'))))));
        var hasKeys = keys.Exists(key => key.Any(values => values.AsBsonArray.Count > 0));
        var runs = new List<List<BsonValue>>();
        foreach (var (i, item) in items.Index())
        {
            if (i == 0 || !hasKeys || Key(keys[i], Roughly) != Key(keys[i - 1], Roughly))
            {
                runs.Add([]);
            }

            runs[^1].Add(item);
        }

        return runs;
    }

    private static string Key(BsonValue value, Func<BsonValue, string> number) => value switch
    {
        BsonDocument fields => $"{{{string.Join(',', fields
            .OrderBy(field => field.Name, StringComparer.Ordinal)
            .Select(field => $"{field.Name}:{Key(field.Value, number)}"))}}}",
        BsonArray items => $"[{string.Join(',', items.Select(item => Key(item, number)))}]",
        { IsNumeric: true } => number(value),
        _ => value.ToJson(),
    };

    /// <summary>Its whole part and its first seven digits. The odd offset keeps round numbers from the edges.</summary>
    private static string Roughly(BsonValue number)
    {
        const double Offset = 0.318309886;
        var value = number.ToDouble();
        return string.Create(
            CultureInfo.InvariantCulture,
            $"{Math.Floor(value + Offset):R} {Math.Floor((Math.Asinh(value) * 1e7) + Offset):R}");
    }
}
