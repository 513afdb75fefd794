using MongoDB.Driver;

namespace SchemaBench.Studies.Indexing.Designs;

// events  { _id: 24, status: "active", category: "A", createdAt: ISODate("2024-11-05T08:12:40Z"), score: 71.4,
//           name: "event-24", payload: "3fa81c07d2b94e65" }
//
// Each index takes a key for each new event, and a TTL index is an index like any other. The lifetime and the cap
// are out of reach, so that every design keeps every event.
internal sealed class InsertDesign : Design<IndexingSource>
{
    private static readonly string[] Indexes =
    [
        "{ createdAt: 1 }",
        "{ name: 1 }",
        "{ status: 1, category: 1, score: -1, createdAt: 1 }",
        "{ score: -1 }",
        "{ category: 1, createdAt: 1 }",
        "{ payload: 1 }",
    ];

    private InsertDesign(string name, string description, string[] indexes, string? options = null)
        : base(name, description)
    {
        Collection("events", source => source.EventsBeforeInserts(), indexes, options);
        Handle(Operations.Insert, (database, batch) => Events(database).InsertManyAsync(batch));
        Handle(Operations.Count, (database, _) => Events(database).CountDocumentsAsync(e => true));
        Handle(Operations.StoredBatch, (database, ids) =>
            Events(database).Find(e => e.Id >= ids.First && e.Id <= ids.Last).SortBy(e => e.Id).ToListAsync());
    }

    public static InsertDesign[] All() =>
    [
        new("zero-indexes", "No index but that on _id.", []),
        new("one-index", "One secondary index.", Indexes[..1]),
        new("three-indexes", "Three secondary indexes.", Indexes[..3]),
        new("six-indexes", "Six secondary indexes.", Indexes),
        new("ttl-index", "The index of one-index, with a lifetime of 60 years.",
            ["{ createdAt: 1 }, { expireAfterSeconds: 1893456000 }"]),
        new("capped", "No secondary index, in a collection capped at 64 GiB.",
            [], options: "{ capped: true, size: 68719476736 }"),
    ];

    private static IMongoCollection<Event> Events(IMongoDatabase database) => database.GetCollection<Event>("events");
}
