using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>Tells which parts of a design an operation depends on, so that its measurements can be kept.</summary>
internal static class DesignKeys
{
    /// <summary>Stands for its documents: it is equal for designs that differ only in indexes and queries.</summary>
    public static string DataKey(this DesignSpec design) => Digest.Of(design.Collections.Select(KeyOf));

    /// <summary>Stands for all that an operation's speed and answers depend on.</summary>
    public static string KeyOf(this DesignSpec design, string operation)
    {
        var reached = design.CollectionsOf(operation);
        return Digest.Of([
            operation,
            $"{design.Operations[operation]}",
            .. design.Collections.Where(collection => reached.Contains(collection.Name)).Select(KeyOf),
            .. design.AllIndexes().Where(index => design.MayUse(operation, index)).Select(i => $"{i}").Order(),
        ]);
    }

    /// <summary>Whether a collection has the same documents in both designs.</summary>
    public static bool StoresAsIn(this DesignSpec design, DesignSpec other, string collection)
    {
        string? KeyIn(DesignSpec one) =>
            one.Collections.Where(each => each.Name == collection).Select(KeyOf).FirstOrDefault();

        return KeyIn(design) == KeyIn(other);
    }

    /// <summary>A script may compute a collection's name and a view reads others, so both reach them all.</summary>
    public static HashSet<string> CollectionsOf(this DesignSpec design, string operation)
    {
        var code = design.Operations[operation];
        var named = code.Commands.SelectMany(CollectionsOf).ToHashSet();
        var readsAView = design.Collections.Any(each => named.Contains(each.Name) && each.Options.Contains("viewOn"));
        return code.Script is null && !readsAView ? named : [.. design.Collections.Select(each => each.Name)];
    }

    public static IEnumerable<string> CollectionsOf(MongoCommand command) => command.Pipeline.AllStages
        .Select(stage => stage.OtherCollection)
        .OfType<BsonString>()
        .Select(name => name.Value)
        .Prepend(command.Collection);

    /// <summary>
    /// A write keeps up every index of its collections. A read can use one only if it names the first field.
    /// </summary>
    public static bool MayUse(this DesignSpec design, string operation, IndexSpec index)
    {
        if (!design.CollectionsOf(operation).Contains(index.Collection))
        {
            return false;
        }

        var code = design.Operations[operation];
        var isPlainRead = code is { Script: null, Writes: false }
            && code.Commands.SelectMany(CollectionsOf).Contains(index.Collection);
        var first = index.Key.GetElement(0);
        var needsItsField = first.Value.IsNumeric && !first.Name.Contains('$');
        return !isPlainRead || !needsItsField || $"{code}".Contains(first.Name.LastName(), StringComparison.Ordinal);
    }

    private static string KeyOf(CollectionSpec collection) =>
        $"{collection.Name} {collection.From} {collection.Pipeline} {collection.Options} {collection.ShardKey}";
}
