using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>Makes changed copies of a study file's design.</summary>
internal static class DesignEdits
{
    public static IEnumerable<IndexSpec> AllIndexes(this DesignSpec design) =>
        design.Collections.SelectMany(each => each.Indexes, (each, index) => new IndexSpec(each.Name, index));

    public static List<IndexSpec> IndexesBeyond(this DesignSpec design, DesignSpec other) =>
        [.. design.AllIndexes().Except(other.AllIndexes())];

    /// <summary>Those that it has already, or that a longer one of its own serves, are left out.</summary>
    public static DesignSpec With(this DesignSpec design, IEnumerable<IndexSpec> indexes) => indexes.Aggregate(
        design,
        (sofar, index) => sofar.AllIndexes().Any(own => own.Serves(index) || own.Duplicates(index))
            ? sofar
            : WithOnly(sofar, [.. sofar.AllIndexes(), index.NamedApartFrom(sofar.AllIndexes())]));

    /// <summary>
    /// The same, and without its own indexes that a new one starts with. The planner often prefers the shorter one.
    /// </summary>
    public static DesignSpec WithInstead(this DesignSpec design, IEnumerable<IndexSpec> indexes)
    {
        var grown = design.With(indexes);
        var added = grown.IndexesBeyond(design);
        return grown.Without(design.AllIndexes().Where(own => design.MayLose(own) && added.Exists(i => i.Serves(own))));
    }

    public static bool MayLose(this DesignSpec design, IndexSpec index) => !index.HasDuty
        && index.Key.Values.All(direction => direction.IsNumeric)
        && design.Collections.All(collection => collection.Name != index.Collection || collection.ShardKey is null)
        && !design.Operations.Values.Any(code => $"{code}".Contains("hint", StringComparison.Ordinal));

    public static DesignSpec Without(this DesignSpec design, params IEnumerable<IndexSpec> indexes) =>
        WithOnly(design, [.. design.AllIndexes().Except(indexes)]);

    public static DesignSpec With(this DesignSpec design, string operation, OperationCode code) => design with
    {
        Operations = design.Operations.ToDictionary(own => own.Key, own => own.Key == operation ? code : own.Value),
    };

    private static DesignSpec WithOnly(DesignSpec design, List<IndexSpec> indexes) => design with
    {
        Collections =
        [
            .. design.Collections.Select(each => each with
            {
                Indexes = [.. indexes.Where(index => index.Collection == each.Name).Select(index => index.Index)],
            }),
        ],
    };
}
