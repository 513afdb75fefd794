using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>A predicate that compares one field with something that a request or an outer row gives.</summary>
/// <param name="Written">As the filter has it.</param>
/// <param name="Comparison">With the field on its left.</param>
internal sealed record KeyTest(Predicate Written, Predicate Comparison)
{
    public string Field => Comparison.Field!;

    /// <summary>Null for any other predicate.</summary>
    public static KeyTest? Of(Predicate predicate)
    {
        if (Expressions.OpaquePart(predicate.ToFilter()) is not null)
        {
            return null;
        }

        // An item in a list that a field holds: the summary keeps each list as it is.
        if (predicate.Expression?.AsCall() is ("$in", [var item, var list])
            && list.AsPath() is { } path && !Expressions.Paths(item).Any())
        {
            return new(predicate, new(path, "$eq", item));
        }

        var comparison = predicate.AsComparison();
        return comparison is { IsRange: true } or { Operator: "$eq" or "$ne" or "$in" or "$nin" or "$regex" }
            ? new(predicate, comparison)
            : null;
    }

    /// <summary>The same test of another path.</summary>
    public Predicate At(string path) => Renaming.Moving(Field, path).Apply(Written)!;
}
