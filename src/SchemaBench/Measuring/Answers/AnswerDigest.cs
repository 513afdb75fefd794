using System.Globalization;
using MongoDB.Bson;

namespace SchemaBench.Measuring;

/// <summary>Lets two runs see that their answers differ, without storing them.</summary>
internal static class AnswerDigest
{
    /// <summary>
    /// Blind to what <see cref="AnswerComparer"/> ignores, except that fractions are rounded to eight digits.
    /// </summary>
    public static string Of(BsonValue answer, AnswerOrder order) => Digest.Of(Text(answer, order));

    private static string Text(BsonValue value, AnswerOrder order)
    {
        var inner = AnswerComparer.Inner(order);
        static string Sorted(IEnumerable<string> parts) => string.Join(',', parts.Order(StringComparer.Ordinal));
        return value switch
        {
            BsonDocument fields => $"{{{Sorted(fields.Select(field => $"{field.Name}:{Text(field.Value, inner)}"))}}}",
            BsonArray items when order == AnswerOrder.Exact =>
                $"[{string.Join(',', items.Select(item => Text(item, inner)))}]",
            BsonArray items => $"[{Sorted(items.Select(item => Text(item, inner)))}]",
            { IsNumeric: true } => Number(value.ToDouble()),
            _ => value.ToJson(),
        };
    }

    private static string Number(double number) =>
        (number + 0.0).ToString(double.IsInteger(number) ? "R" : "G8", CultureInfo.InvariantCulture);
}
