using MongoDB.Bson;
using MongoDB.Driver;

namespace SchemaBench.Studies.Portfolio.Designs;

/// <summary>The <c>regions</c> list of a rollup: the regions in which someone holds the stock, by name.</summary>
internal static class RegionTags
{
    private static readonly Mql Untagged = new(
        "{ '_id.symbol': params.bought, '_id.type': { $ne: 'C' }, 'regions.region': { $ne: params.region } }");

    private static readonly Mql Tag = new(
        "{ $push: { regions: { $each: [{ region: params.region }], $sort: { region: 1 } } } }");

    private static readonly Mql OfSold = new("{ '_id.symbol': params.sold, '_id.type': { $ne: 'C' } }");

    private static readonly Mql Untag = new("{ $pull: { regions: { region: params.region } } }");

    // One pass over the holders is much quicker than a $lookup for each stock.
    private static readonly Mql Join = new("""
        [
          { $unionWith: { coll: params.collection, pipeline: params.regionsBySymbol } },
          { $group: { _id: "$_id", rollup: { $mergeObjects: "$$ROOT" } } },
          { $replaceWith: "$rollup" },
          { $match: { volume: { $exists: true } } },
          { $set: { regions: { $sortArray: { input: { $ifNull: ["$regions", []] }, sortBy: { region: 1 } } } } }
        ]
        """);

    /// <summary>Stages that tag new rollups, from a pipeline that gives <c>regions</c> for each symbol.</summary>
    public static BsonDocument[] Stages(string collection, string regionsBySymbol) => Join.ToStages(new()
    {
        ["collection"] = collection,
        ["regionsBySymbol"] = new BsonArray(new Mql(regionsBySymbol).ToStages()),
    });

    /// <summary>The history's rollups with their lists, for seeding.</summary>
    public static IEnumerable<BsonDocument> Rollups(Market market)
    {
        var regions = market.Customers()
            .SelectMany(customer => customer.Portfolio, (customer, symbol) => (symbol, customer.Region))
            .Distinct()
            .OrderBy(held => held.Region, StringComparer.Ordinal)
            .ToLookup(held => held.symbol, held => held.Region);
        return Designs.Rollups.Of(market)
            .Select(rollup => rollup.Add("regions", Of(regions[rollup["_id"]["symbol"].AsString])));
    }

    public static BsonArray Of(IEnumerable<string> regions) =>
        new(regions.Select(region => new BsonDocument("region", region)));

    /// <summary>Tags every rollup of the stock that was bought, and untags those of the one that was sold.</summary>
    /// <param name="rollups">Where the rollups are.</param>
    /// <param name="swap">A swap that has been stored.</param>
    /// <param name="stillHeld">Whether someone else in the region holds the stock that was sold.</param>
    public static Task FollowAsync(IMongoCollection<BsonDocument> rollups, Swap swap, bool stillHeld)
    {
        var values = new BsonDocument { ["region"] = swap.Region, ["sold"] = swap.Sold, ["bought"] = swap.Bought };
        var tag = new UpdateManyModel<BsonDocument>(Untagged.ToDocument(values), Tag.ToDocument(values));
        var untag = new UpdateManyModel<BsonDocument>(OfSold.ToDocument(values), Untag.ToDocument(values));
        return rollups.BulkWriteAsync(stillHeld ? [tag] : [tag, untag]);
    }
}
