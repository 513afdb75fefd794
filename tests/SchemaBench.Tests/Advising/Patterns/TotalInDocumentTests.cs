using static SchemaBench.Tests.Advising.PatternTrial;

namespace SchemaBench.Tests.Advising;

public class TotalInDocumentTests
{
    private const string Join = """{ $lookup: { from: "orders", localField: "_id", foreignField: "customer", as: "o" } }""";

    private static readonly (string, string)[] Others =
    [
        ("own", "db.customers.find({ town: params.town })"),
        ("units", "db.orders.find({ status: params.status })"),
        ("add", "db.orders.insertOne({ customer: params.customer, units: params.units })"),
        ("more", "db.orders.updateOne({ _id: params.order }, { $set: { units: params.units } })"),
        ("cancel", "db.orders.deleteMany({ status: params.status, units: params.units })"),
        ("enrol", "db.customers.insertOne({ _id: params.newCustomer, town: params.town })"),
    ];

    [Theory]
    [InlineData("{ $set: { o: { $size: '$o' } } }, { $sort: { o: -1, _id: 1 } }, { $limit: 13 }", "ordersCount: -1")]
    [InlineData(
        "{ $set: { n: { $size: '$o' }, most: { $max: '$o.units' } } }, { $match: { most: { $ne: 8 } } }, "
            + "{ $set: { sum: { $sum: '$o.units' } } }, { $project: { o: 0 } }",
        "ordersMaxUnits: { $ne: 8 }")]
    public async Task AJoinThatIsOnlyTotalled_Goes_AndWritesKeepTheTotalsTrue(string rest, string early)
    {
        var trial = new PatternTrial(Shop([("read", $"db.customers.aggregate([{Join}, {rest}])"), .. Others]));

        var code = trial.Take("read");

        Assert.Contains(early, code);
        Assert.DoesNotContain("$lookup", code);
        await trial.AssertRightAsync();
    }
}
