using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>Makes changed copies of a design's collections.</summary>
internal static class CollectionEdits
{
    public static bool HasCollection(this DesignSpec design, string name) =>
        design.Collections.Any(each => each.Name == name);

    /// <summary>In place of the one with its name, or else at the end.</summary>
    public static DesignSpec WithCollection(this DesignSpec design, CollectionSpec collection) => design with
    {
        Collections = design.HasCollection(collection.Name)
            ? [.. design.Collections.Select(each => each.Name == collection.Name ? collection : each)]
            : [.. design.Collections, collection],
    };

    /// <summary>The index that finds documents by these fields; none where that on <c>_id</c> does.</summary>
    public static IEnumerable<IndexSpec> IndexOn(string collection, params IEnumerable<string> fields)
    {
        var key = new BsonDocument(fields.Distinct().Select(field => new BsonElement(field, 1)));
        return key.ElementCount == 0 || key.Contains("_id") ? [] : [IndexSpec.On(collection, key)];
    }

    /// <summary>The change with these as needed indexes. An index of the design that is as good stands in.</summary>
    public static SchemaChange Needing(this SchemaChange change, IEnumerable<IndexSpec> indexes)
    {
        var design = change.Design;
        var needed = change.NeededIndexes.ToList();
        foreach (var wanted in indexes.OrderByDescending(index => index.Key.ElementCount))
        {
            if (!design.AllIndexes().Any(own => IsAsGood(own, wanted)))
            {
                design = design.With([wanted]);
            }

            needed.AddRange(design.AllIndexes().Where(own => IsAsGood(own, wanted)).Take(1));
        }

        return change with { Design = design, NeededIndexes = [.. needed.Distinct()] };
    }

    /// <summary>What it is seeded with, after more stages. One that starts empty stays so.</summary>
    public static Pipeline? PipelineWith(this CollectionSpec collection, IEnumerable<Stage> more) =>
        collection.From is null ? null : new([.. collection.Pipeline?.Stages ?? [], .. more]);

    /// <summary>All fields but the last are tested for equality, so their order doesn't matter.</summary>
    private static bool IsAsGood(IndexSpec own, IndexSpec wanted) =>
        own.HoldsTheSameAs(wanted) && !own.IsHidden && own.IsOrdered && IndexSpec.StartsWith(own.Key, wanted.Key, ^1..);
}
