using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>Makes changed copies of a design's collections.</summary>
internal static class CollectionEdits
{
    /// <summary>In place of the one with its name, or else at the end.</summary>
    public static DesignSpec WithCollection(this DesignSpec design, CollectionSpec collection) => design with
    {
        Collections = design.Collections.Any(each => each.Name == collection.Name)
            ? [.. design.Collections.Select(each => each.Name == collection.Name ? collection : each)]
            : [.. design.Collections, collection],
    };

    /// <summary>With an index that starts with these fields, unless a whole one is there already.</summary>
    public static CollectionSpec IndexedBy(this CollectionSpec collection, IReadOnlyList<string> fields)
    {
        var wanted = CollectionPlan.Index(Terms.Doc(fields.Distinct().Select(field => (field, (BsonValue)1))));
        var names = wanted["key"].AsBsonDocument.Names.ToList();
        bool Serves(BsonDocument index) => index["name"] == wanted["name"]
            || (index.Names.All(option => option is "key" or "name" or "unique")
                && index["key"].AsBsonDocument.Take(names.Count).Where(field => field.Value.IsNumeric)
                    .Select(field => field.Name).SequenceEqual(names));

        return names is [] or ["_id"] || collection.Indexes.Any(Serves)
            ? collection
            : collection with { Indexes = [.. collection.Indexes, wanted] };
    }

    /// <summary>What it is seeded with, after more stages. One that starts empty stays so.</summary>
    public static Pipeline? PipelineWith(this CollectionSpec collection, IEnumerable<Stage> more) =>
        collection.From is null ? null : new([.. collection.Pipeline?.Stages ?? [], .. more]);
}
