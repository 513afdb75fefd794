using static SchemaBench.Tests.Advising.PatternTrial;

namespace SchemaBench.Tests.Advising;

public class ExtendedReferenceTests
{
    private const string Join =
        """{ $lookup: { from: "customers", localField: "customer", foreignField: "_id", as: "buyer" } }""";

    private const string Page = $$"""
        db.orders.aggregate([{{Join}}, { $unwind: "$buyer" },
          { $match: { "buyer.town": params.town } }, { $sort: { "buyer.name": 1, _id: 1 } }, { $limit: 30 }])
        """;

    private static readonly (string, string)[] Writes =
    [
        ("add", "db.orders.insertOne({ customer: params.customer, units: params.units })"),
        ("move", "db.orders.updateOne({ _id: params.order }, { $set: { customer: params.customer } })"),
        ("enrol", "db.customers.insertOne({ _id: params.newCustomer, code: params.newCustomer, town: params.town })"),
        ("settle", "db.customers.updateOne({ _id: params.customer }, { $set: { town: params.town } })"),
        ("rezone", "db.customers.updateMany({ town: params.town }, { $set: { town: 'Oslo' }, $unset: { name: 1 } })"),
        ("leave", "db.customers.deleteOne({ _id: params.customer })"),
    ];

    [Fact]
    public async Task AJoinThatReturnsEverything_ComesAfterThePage_AndOtherReadsDoNotSeeTheCopy()
    {
        var trial = new PatternTrial(Shop(
        [
            ("read", Page),
            ("own", "db.orders.find({ customer: params.customer })"),
            ("piped", "db.orders.aggregate([{ $match: { status: params.status } }, { $set: { n: 1 } }])"),
            ("joined", """
                db.customers.aggregate([{ $match: { _id: params.customer } },
                  { $lookup: { from: "orders", localField: "_id", foreignField: "customer", as: "o" } },
                  { $unwind: "$o" }])
                """),
            .. Writes,
        ]));

        Assert.Matches(@"(?s)\$limit.*\$lookup", trial.Take("read"));

        Assert.Contains(".orders.updateMany", trial.Code("settle"));
        await trial.AssertRightAsync();
    }

    [Fact]
    public async Task JoinsThatUseAFewFields_Go()
    {
        var trial = new PatternTrial(Shop(
        [
            ("totals", """
                db.orders.aggregate([
                  { $lookup: { from: "customers", localField: "customer", foreignField: "_id", as: "customer" } },
                  { $unwind: { path: "$customer", preserveNullAndEmptyArrays: true } },
                  { $match: { $or: [{ "customer.town": params.town }, { units: 1 }] } },
                  { $group: { _id: "$customer.name", units: { $sum: "$units" } } }])
                """),
            ("listed", """
                db.orders.aggregate([{ $match: { status: params.status } },
                  { $lookup: { from: "customers", as: "buyer", let: { id: "$customer" }, pipeline: [
                    { $match: { $expr: { $eq: ["$_id", "$$id"] } } }, { $project: { town: 1 } }] } }])
                """),
            .. Writes,
        ]));

        Assert.DoesNotContain("$lookup", trial.Take("totals"));
        Assert.DoesNotContain("$lookup", trial.Take("listed"));

        await trial.AssertRightAsync();
    }

    [Fact]
    public async Task ACopyByAnotherKey_AndASummary_ShareTheWrites()
    {
        var trial = new PatternTrial(Shop(
        [
            ("count", "db.orders.aggregate([{ $sortByCount: '$customer' }])"),
            ("read", """
                db.orders.aggregate([
                  { $lookup: { from: "customers", localField: "customer", foreignField: "code", as: "buyer" } },
                  { $set: { buyer: { $first: "$buyer" } } }, { $project: { town: "$buyer.town" } }])
                """),
            .. Writes,
        ]));

        Assert.StartsWith("db.ordersByCustomer.", trial.Take("count"));
        Assert.DoesNotContain("$lookup", trial.Take("read"));

        await trial.AssertRightAsync();
    }

    [Fact]
    public async Task TwoJoins_GoTogether_AlsoToACollectionThatIsReshaped()
    {
        var trial = new PatternTrial(Shop(
            ("read", $$"""
                db.orders.aggregate([{{Join}}, { $unwind: "$buyer" },
                  { $lookup: { from: "customers", localField: "units", foreignField: "_id", as: "agent" } },
                  { $match: { "agent.town": params.town } }, { $sort: { "buyer.label": -1, _id: 1 } }, { $limit: 9 },
                  { $project: { "buyer.label": 1, "agent.name": 1 } }])
                """),
            Writes[0],
            Writes[3]).Edit("from: customers", """from: customers, pipeline: '[{ $set: { label: "$name" } }]'"""));

        Assert.DoesNotContain("$lookup", trial.Take("read"));

        await trial.AssertRightAsync();
    }

    [Fact]
    public async Task AKeyOfTwoFields_IsFollowedBothWays_AlsoUnderAValidator()
    {
        var trial = new PatternTrial(Shop(
            ("read", """
                db.orders.aggregate([
                  { $lookup: { from: "customers", as: "buyer", let: { shop: "$shop", id: "$customer" }, pipeline: [
                    { $match: { $expr: { $and: [{ $eq: ["$shop", "$$shop"] }, { $eq: ["$code", "$$id"] }] } } }] } },
                  { $unwind: "$buyer" }, { $project: { "buyer.town": 1 } }])
                """),
            ("totals", """
                db.customers.aggregate([
                  { $lookup: { from: "orders", localField: "code", foreignField: "customer", as: "o", let: { shop: "$shop" },
                    pipeline: [{ $match: { $expr: { $eq: ["$shop", "$$shop"] } } }] } },
                  { $project: { orders: { $size: "$o" } } }])
                """),
            ("add", "db.orders.insertMany([{ shop: 1, customer: params.customer }, { shop: 2, customer: params.customer }])"),
            ("settle", "db.customers.updateMany({ code: params.customer }, { $set: { town: params.town } })"))
            .Edit("code: { sequence: 1 }", "code: { sequence: 1 }\n      shop: { int: [1, 2] }")
            .Edit("units: { int: [1, 9], nullRate: 0.1", "shop: { int: [1, 2], missingRate: 0.1 }\n      units: { int: [1, 9], nullRate: 0.1")
            .Edit("from: orders", "from: orders, options: { validator: { $jsonSchema: { required: [_id] } } }"));

        Assert.DoesNotContain("$lookup", trial.Take("read"));
        Assert.DoesNotContain("$lookup", trial.Take("totals"));

        await trial.AssertRightAsync();
    }

    [Theory]
    [InlineData("have the same code", "code: { sequence: 1 }", "code: { int: [1, 5] }")]
    [InlineData("customers.code is never null or missing", "code: { sequence: 1 }", "code: { sequence: 1, missingRate: 0.3 }")]
    [InlineData("orders.customer is never an array", "customer: { int: [1, 14],", "customer: { oneOf: [1, [2, 3]],")]
    public async Task DataThatBreaksAnAssumption_IsFound(string expected, string old, string replacement)
    {
        var trial = new PatternTrial(Shop(("read", Page.Edit("\"_id\"", "\"code\""))).Edit(old, replacement));
        trial.Take("read");

        Assert.Contains(expected, (await trial.BrokenAsync())[0]);
    }
}
