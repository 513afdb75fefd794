using static SchemaBench.Tests.Advising.PatternTrial;

namespace SchemaBench.Tests.Advising;

public class ComputedSummaryTests
{
    private const string UnitsByCustomer = """
        db.orders.aggregate([{ $match: { status: params.status } },
          { $group: { _id: "$customer", units: { $sum: "$units" }, mean: { $avg: "$units" } } }])
        """;

    private static readonly (string, string) Add = ("add", """
        db.orders.insertOne({ customer: params.customer, status: params.status, units: params.units,
          price: params.price, at: params.time, tags: [params.tag, "gift"] })
        """);

    private static readonly (string, string) Move = ("move", """
        db.orders.updateOne({ _id: params.order }, { $set: { customer: params.customer, at: params.time } })
        """);

    private static readonly (string, string) Drop = ("drop", "db.orders.deleteMany({ customer: params.customer })");

    [Fact]
    public async Task Portfolio_GetsDailyBarsAndReadsAHundredthOfTheDocuments()
    {
        var trial = new PatternTrial(File.ReadAllText(Sandbox.InRepository("examples/portfolio.yaml")));

        Assert.Contains("from: \"barsBySymbolAndDay\"", trial.Take("report"));

        var reports = (await trial.AssertRightAsync()).Cases.FindAll(each => each.Operation == "report");
        Assert.InRange(reports[1].Work.DocsExamined.Value, 1, reports[0].Work.DocsExamined.Value / 100);
    }

    [Fact]
    public async Task WholeNumbers_AreAddedAndTakenOff()
    {
        var trial = new PatternTrial(Shop(
            ("read", UnitsByCustomer),
            ("count", "db.orders.countDocuments({ customer: params.customer, units: { $gt: 2 } })"),
            Add,
            Move,
            Drop,
            ("pay", "db.orders.updateMany({ units: params.units, status: 'new' }, { $set: { status: 'paid' } })"),
            ("put", """
                db.orders.updateOne({ customer: params.customer, status: "paid" }, { $set: { units: 3 } },
                  { upsert: true })
                """)));

        Assert.StartsWith("db.ordersByStatusAndCustomer.", trial.Take("read"));
        Assert.StartsWith("db.ordersByCustomerAndUnits.", trial.Take("count"));

        Assert.Contains("$multiply: [\"$units\", -1]", trial.Code("drop"));
        await trial.AssertRightAsync();
    }

    [Fact]
    public async Task ExtremesAndEnds_AreMadeAgainForTheDaysThatAWriteTouches()
    {
        var trial = new PatternTrial(Shop(
            ("read", """
                db.orders.aggregate([
                  { $match: { customer: params.customer, at: { $gte: params.from, $lt: params.until } } },
                  { $sort: { price: -1, _id: 1 } },
                  { $group: { _id: { month: { $month: "$at" }, status: "$status" }, total: { $sum: "$price" },
                    most: { $max: "$units" }, dearest: { $first: "$units" }, cheapest: { $last: "$_id" } } }])
                """),
            ("daily", """
                db.orders.aggregate([{ $group: { _id: { $dateToString: { date: "$at", format: "%Y-%m-%d" } },
                  mean: { $avg: "$price" }, least: { $top: { sortBy: { units: 1, _id: -1 }, output: "$_id" } } } }])
                """),
            Add,
            Move,
            ("purge", "db.orders.deleteMany({ at: { $lt: params.early } })")).Edit("nullRate: 0.1, missingRate: 0.1 }\n      tags", "nullRate: 0.1 }\n      tags"));

        Assert.StartsWith("db.ordersByCustomerAndDayAndStatus.", trial.Take("read"));
        Assert.StartsWith("db.ordersByDay.", trial.Take("daily"));

        Assert.Contains("for (const { _id: key } of keys)", trial.Code("purge"));
        await trial.AssertRightAsync();
    }

    [Fact]
    public async Task CountsAveragesAndExtremes_AreAddedToByInserts()
    {
        var trial = new PatternTrial(Shop(
            ("read", """
                db.orders.aggregate([{ $match: { status: params.status, at: { $gte: params.from } } },
                  { $group: { _id: null, n: { $count: {} }, mean: { $avg: "$price" }, most: { $max: "$price" } } }])
                """),
            ("constant", """
                db.orders.aggregate([{ $match: { at: { $gte: ISODate("2025-01-03"), $lte: ISODate("2025-01-05T23:59:59.999Z") } } },
                  { $count: "n" }])
                """),
            ("least", """
                db.orders.aggregate([{ $group: { _id: "$status", least: { $min: "$tip" } } }])
                """),
            ("add", "db.orders.insertOne({ status: params.status, price: params.price, tip: 2, at: params.early })"),
            ("drop", "db.orders.findOneAndDelete({ status: params.status }, { sort: { _id: 1 } })")));

        Assert.StartsWith("db.ordersByStatusAndDay.", trial.Take("read"));
        Assert.StartsWith("db.ordersByDay.", trial.Take("constant"));
        Assert.StartsWith("db.ordersByStatus.", trial.Take("least"));

        await trial.AssertRightAsync();
    }

    [Fact]
    public async Task Joins_ThatCountSumOrTakeTheLatest_ReadSummaries()
    {
        var trial = new PatternTrial(Shop(
            ("read", """
                db.customers.aggregate([{ $match: { town: params.town } },
                  { $lookup: { from: "orders", localField: "_id", foreignField: "customer", as: "all" } },
                  { $set: { orders: { $size: "$all" }, spent: { $sum: "$all.price" }, mean: { $avg: "$all.units" } } },
                  { $unset: "all" },
                  { $lookup: { from: "orders", localField: "_id", foreignField: "customer", as: "latest",
                    pipeline: [{ $sort: { at: -1, _id: 1 } }, { $limit: 1 }] } },
                  { $lookup: { from: "orders", as: "tagged", let: { id: "$_id" }, pipeline: [
                    { $match: { tags: params.tag, $expr: { $eq: ["$$id", "$customer"] } } }, { $count: "n" }] } }])
                """),
            Add,
            Move,
            Drop).Edit("nullRate: 0.05, missingRate: 0.05 }\n      status", "nullRate: 0.05 }\n      status"));

        Assert.DoesNotContain("from: \"orders\"", trial.Take("read", "computed-summary"));

        await trial.AssertRightAsync();
    }

    [Fact]
    public async Task UnwoundArraysAndScripts_AreKeptUp()
    {
        var trial = new PatternTrial(Shop(
            ("read", """
                db.orders.aggregate([{ $match: { status: { $in: [params.status, "sent"] } } },
                  { $unwind: "$tags" }, { $sortByCount: "$tags" }])
                """),
            ("total", """db.orders.aggregate([{ $match: { tags: "gift" } }, { $count: "gifts" }])"""),
            ("add", """
                const tags = [params.tag, "gift"]; db.orders.insertMany([{ tags, status: "sent" }, { tags }]); print(1)
                """),
            ("tag", """
                const id = params.order
                db.orders.updateOne({ _id: id }, { $set: { tags: [params.tag], at: new Date() } })
                """),
            ("drop", "db.orders.deleteOne({ _id: params.order })")));

        Assert.StartsWith("db.ordersByStatusAndTags.", trial.Take("read"));
        Assert.StartsWith("db.ordersByTags.", trial.Take("total"));

        await trial.AssertRightAsync();
    }

    [Fact]
    public async Task ADoubleInASumThatIsTakenOff_IsFound()
    {
        var trial = new PatternTrial(Shop(("read", UnitsByCustomer), Drop)
            .Edit("from: orders", """from: orders, pipeline: '[{ $set: { units: "$price" } }]'"""));
        trial.Take("read");

        Assert.Contains("orders.units is never a double", Assert.Single(await trial.BrokenAsync()));
    }

    [Theory]
    [InlineData("orders.status is never missing", "{ $match: { $expr: { $eq: ['$status', params.status] } } }, { $count: 'n' }")]
    [InlineData("orders.tags is never an array", "{ $sort: { tags: 1 } }, { $group: { _id: '$status', a: { $first: '$at' } } }")]
    [InlineData("orders.price is always a date", "{ $match: { price: { $gte: params.from } } }, { $count: 'n' }")]
    public async Task DataThatBreaksAnAssumption_IsFound(string expected, string stages)
    {
        var trial = new PatternTrial(Shop(("read", $"db.orders.aggregate([{stages}])")));
        trial.Take("read");

        Assert.Contains(expected, Assert.Single(await trial.BrokenAsync()));
    }
}
