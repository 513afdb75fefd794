using MongoDB.Bson;
using MongoDB.Driver;

namespace SchemaBench.Studies.Queries.Designs;

// profiles  { _id: 7, name: "Ada Kemp", email: "user7@example.com",
//             visits: [{ at: ISODate("2023-12-31T23:41:07Z"), page: "/books/153" }, ...] }     // 500 of them
//
// The server reads the whole document either way. $slice saves sending and decoding the rest of the array.
internal sealed class ArrayHeadDesign : Design<Shop>
{
    private static readonly BsonDocument Head = new Mql("{ visits: { $slice: 10 } }").ToDocument();

    private ArrayHeadDesign(string name, string description, Func<IMongoDatabase, int, Task<Visit[]>> read)
        : base(name, description)
    {
        Collection("profiles", shop => shop.Profiles());
        Handle(Operations.ArrayHead, read);
    }

    public static ArrayHeadDesign[] All() =>
    [
        new("whole-array", "Fetches every visit and keeps ten.", async (database, id) =>
            (await Find(database, id).FirstOrDefaultAsync())?.Visits.Take(10).ToArray() ?? []),
        new("slice", "Asks for ten with $slice.", async (database, id) =>
            (await Find(database, id).Project<Profile>(Head).FirstOrDefaultAsync())?.Visits ?? []),
    ];

    private static IFindFluent<Profile, Profile> Find(IMongoDatabase database, int id) =>
        database.GetCollection<Profile>("profiles").Find(new BsonDocument("_id", id));
}
