using MongoDB.Bson;

namespace SchemaBench.Measuring;

/// <summary>Compares values that the same writes made in different orders.</summary>
internal static class LooseComparer
{
    /// <summary>Adding an amount and taking it off leaves a residue, which is no small share of a total of 0.</summary>
    private const int Places = 5;

    /// <summary>The first difference, or null.</summary>
    public static string? Difference(BsonValue expected, BsonValue actual, AnswerOrder order) =>
        AnswerComparer.FirstDifference(expected, actual, order) is { } difference
        && AnswerComparer.FirstDifference(Rounded(expected), Rounded(actual), order) is not null
            ? difference
            : null;

    public static BsonValue Rounded(BsonValue value) => value switch
    {
        BsonDouble number => Math.Round(number.Value, Places) + 0.0,
        BsonDocument fields => fields.MapValues(Rounded),
        BsonArray items => new BsonArray(items.Select(Rounded)),
        _ => value,
    };
}
