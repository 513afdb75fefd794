using SchemaBench.Results;

namespace SchemaBench.Reports;

/// <summary>On a sharded cluster: each shard's share of each collection's documents.</summary>
internal static class ShardSection
{
    public static IEnumerable<Block> Build(StudyResult study)
    {
        var stored = (
            from design in study.Designs
            from collection in design.Storage?.Collections ?? []
            where collection.Shards.Count > 0
            select (Design: design.Name, Collection: collection)).ToList();
        if (stored.Count == 0)
        {
            return [];
        }

        var shards = stored.SelectMany(row => row.Collection.Shards.Keys).Distinct().Order(StringComparer.Ordinal);
        string[] Row(string design, CollectionStorage collection) =>
        [
            design,
            collection.Name,
            collection.ShardKey ?? "not sharded",
            .. shards.Select(shard => Share(collection.Shards.GetValueOrDefault(shard), collection.Documents)),
        ];

        return
        [
            new Heading("each shard's share of the documents", 3),
            new Table(
                ["design", "collection", "shard key", .. shards.Select(shard => $"{shard}>")],
                stored.ConvertAll(row => Row(row.Design, row.Collection))),
        ];
    }

    private static string Share(long documents, long? all) =>
        all > 0 ? $"{Units.Count(100.0 * documents / all)}%" : Units.Unknown;
}
