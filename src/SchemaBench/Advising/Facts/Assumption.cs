using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>What must be true of the data for a change to give the same answers.</summary>
/// <param name="Text">A sentence, such as "Every document of orders has exactly one match in customers."</param>
/// <param name="Check">
/// A read without parameters, on the collections as they are before any change of schema. It finds a document that
/// breaks the assumption, or nothing.
/// </param>
internal sealed record Assumption(string Text, MongoCommand Check)
{
    /// <summary>A weaker one that follows from it, and so needn't be said beside it.</summary>
    public Assumption? Implies { get; init; }

    /// <summary>Each once, and none that follows from another.</summary>
    public static List<Assumption> Strongest(IReadOnlyList<Assumption> all) => [.. all.Except(all.SelectMany(Weaker))];

    private static IEnumerable<Assumption> Weaker(Assumption assumption) =>
        assumption.Implies is { } next ? Weaker(next).Prepend(next) : [];
}
