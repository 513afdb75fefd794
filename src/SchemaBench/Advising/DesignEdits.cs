using MongoDB.Bson;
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

    /// <summary>A script may compute a collection's name, so it counts as reaching them all.</summary>
    public static HashSet<string> CollectionsOf(this DesignSpec design, string operation) =>
        design.Operations[operation] is { Script: null, Commands: var commands }
            ?
            [
                .. commands.Select(command => command.Collection),
                .. commands.SelectMany(command => command.Pipeline.AllStages)
                    .Select(stage => stage.OtherCollection).OfType<BsonString>().Select(name => name.Value),
            ]
            : [.. design.Collections.Select(collection => collection.Name)];

    /// <summary>Stands for its documents: it is equal for designs that differ only in indexes and queries.</summary>
    public static string DataKey(this DesignSpec design) => Digest.Of(
        design.Collections.Select(each => $"{each.Name} {each.From} {each.Pipeline} {each.Options} {each.ShardKey}"));

    /// <summary>Stands for all that an operation's speed depends on.</summary>
    public static string KeyOf(this DesignSpec design, string operation)
    {
        var reached = design.CollectionsOf(operation);
        return Digest.Of([
            operation,
            $"{design.Operations[operation]}",
            .. design.Collections.Where(each => reached.Contains(each.Name)).Select(each => $"{each.Pipeline}"),
            .. design.AllIndexes().Where(index => design.MayUse(operation, index)).Select(i => $"{i}").Order(),
        ]);
    }

    /// <summary>
    /// A write keeps up every index of its collections. A read can use one only if it names the first field.
    /// </summary>
    public static bool MayUse(this DesignSpec design, string operation, IndexSpec index)
    {
        var code = design.Operations[operation];
        return design.CollectionsOf(operation).Contains(index.Collection)
            && (code.Script is not null || code.Commands.Any(command => command.Writes)
                || !index.Key[0].IsNumeric || index.Key.FirstName().Contains('$')
                || $"{code}".Contains(index.Key.FirstName().LastName(), StringComparison.Ordinal));
    }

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
