using SchemaBench.Advising;

namespace SchemaBench.Tests.Advising;

/// <summary>A read for each kind of stored data, in a shop whose writes are of every kind.</summary>
/// <param name="Read">The query.</param>
/// <param name="Pattern">The id of the pattern that takes it.</param>
/// <param name="Taken">Makes the user's own use of a name that the pattern needs.</param>
/// <param name="Broken">An order that breaks one of its assumptions.</param>
internal sealed record ShippedShop(string Read, string Pattern, (string Collection, string Document) Taken, string Broken)
{
    private const string Buyer = """
        { $lookup: { from: "customers", localField: "customer", foreignField: "_id", as: "buyer" } }, { $unwind: "$buyer" }
        """;

    private static readonly (string, string)[] Writes =
    [
        ("add", "db.orders.insertOne({ customer: params.customer, status: params.status, units: params.units, price: params.price, at: params.time })"),
        ("add-bare", "db.orders.insertMany([{ customer: params.customer }, { status: params.status, units: 'many', tags: [params.tag] }])"),
        ("move", "db.orders.updateOne({ _id: params.order }, { $set: { customer: params.customer, at: params.time } })"),
        ("amend", "db.orders.findOneAndUpdate({ _id: params.order }, { $set: { units: params.units, price: params.price } })"),
        ("clear", "db.orders.updateOne({ _id: params.order }, { $unset: { units: 1, status: 1, at: 1 } })"),
        ("put", "db.orders.updateOne({ _id: params.order }, { $set: { customer: params.customer, tags: [params.tag] } }, { upsert: true })"),
        ("pay", "db.orders.updateMany({ customer: params.customer, status: 'new' }, { $set: { status: 'paid' } })"),
        ("drop", "db.orders.deleteOne({ _id: params.order })"),
        ("purge", "db.orders.deleteMany({ customer: params.customer, units: params.units })"),
        ("enrol", "db.customers.replaceOne({ _id: params.customer }, { town: params.town, name: params.tag }, { upsert: true })"),
        ("settle", "db.customers.updateOne({ _id: params.customer }, { $set: { town: params.town } })"),
        ("leave", "db.customers.deleteOne({ _id: params.customer })"),
    ];

    public static Dictionary<string, ShippedShop> All { get; } = new()
    {
        ["sums"] = new(
            """
            db.orders.aggregate([{ $match: { status: params.status } },
              { $group: { _id: "$customer", units: { $sum: "$units" }, mean: { $avg: "$units" } } }])
            """,
            "computed-summary",
            ("ordersByStatusAndCustomer", "{ _id: 'mine' }"),
            "{ _id: 'odd', units: 1.5 }"),
        ["extremes"] = new(
            """
            db.orders.aggregate([{ $match: { at: { $gte: params.from, $lt: params.until } } }, { $sort: { price: -1, _id: 1 } },
              { $group: { _id: "$customer", total: { $sum: "$price" }, least: { $min: "$units" }, dearest: { $first: "$_id" } } }])
            """,
            "computed-summary",
            ("ordersByDayAndCustomer", "{ _id: 'mine' }"),
            "{ _id: 'odd', at: 'yesterday' }"),
        ["reference"] = new(
            $$"""db.orders.aggregate([{{Buyer}}, { $match: { "buyer.town": { $ne: params.town } } }, { $project: { "buyer.town": 1 } }])""",
            "extended-reference",
            ("orders", "{ _id: 'mine', buyer: null }"),
            "{ _id: 'odd', customer: [1, 2] }"),
        ["page"] = new(
            $$"""db.orders.aggregate([{{Buyer}}, { $match: { "buyer.town": params.town } }, { $sort: { _id: -1 } }, { $limit: 30 }])""",
            "copy-then-join",
            ("ordersBuyerLocks", "{ _id: 'mine' }"),
            "{ _id: 'odd', customer: [1, 2] }"),
        ["totals"] = new(
            """
            db.customers.aggregate([{ $lookup: { from: "orders", localField: "_id", foreignField: "customer", as: "o" } },
              { $set: { n: { $size: "$o" }, spent: { $sum: "$o.price" } } }, { $unset: "o" }])
            """,
            "total-in-document",
            ("customers", "{ _id: 'mine', ordersCount: 7 }"),
            "{ _id: 'odd', customer: [1, 2] }"),
    };

    /// <summary>With the pattern taken. The user has an index of their own that the upkeep needs.</summary>
    public PatternTrial Trial(int orders = 120)
    {
        var trial = new PatternTrial(PatternTrial.Shop([("read", Read), .. Writes])
            .Edit("count: 1000", $"count: {orders * 10}")
            .Edit("orders: { from: orders }", "orders: { from: orders, indexes: ['{ customer: 1 }'] }"));
        trial.Take("read", Pattern);
        Assert.Contains(trial.Design.Operations.Values, code => code is ExtendedWrite);
        return trial;
    }
}
