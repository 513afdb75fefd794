using SchemaBench.Advising;
using SchemaBench.FileStudies;
using SchemaBench.Queries;

namespace SchemaBench.Tests.Advising;

public class DesignKeysTests
{
    private const string Study = """
        data:
          orders: { count: 1, fields: { shop: { int: [1, 9] } } }
          others: { count: 1, fields: { shop: { int: [1, 9] } } }
        operations: { read: {} }
        designs:
          only:
            collections:
              orders: { from: orders }
              notes: { from: others }
            operations: { read: 'db.orders.find({ shop: 1 })' }
        """;

    [Theory]
    [InlineData("orders: { from: orders }", "orders: { from: others }", true)]
    [InlineData("{ from: orders }", "{ from: orders, shardKey: '{ shop: 1 }' }", true)]
    [InlineData("{ from: orders }", "{ from: orders, options: '{ collation: { locale: \"fr\" } }' }", true)]
    [InlineData("{ from: orders }", "{ from: orders, pipeline: '[{ $limit: 1 }]' }", true)]
    [InlineData("{ from: orders }", "{ from: orders, indexes: ['{ shop: 1 }'] }", true)]
    [InlineData("{ from: orders }", "{ from: orders, indexes: ['{ unread: 1 }'] }", false)]
    [InlineData("notes: { from: others }", "notes: { from: orders }", false)]
    public void KeyOf_ChangesWithAllThatTheOperationDependsOn(string old, string replacement, bool changes) =>
        Assert.Equal(changes, Design(Study).KeyOf("read") != Design(Study.Edit(old, replacement)).KeyOf("read"));

    [Theory]
    [InlineData("distinct(\"cents\", { shop: 1 })", "cents")]
    [InlineData("find({ shop: 1 }, { _id: 0, cents: 1 })", "cents")]
    [InlineData("find({ shop: null }, { _id: 0, shop: 1, cents: 1 })", "cents and shop")]
    [InlineData("aggregate([{ $match: { shop: 1 } }, { $group: { _id: null, all: { $push: \"$cents\" } } }])", "cents")]
    [InlineData("aggregate([{ $match: { shop: 1 } }, { $group: { _id: null, all: { $sum: \"$cents\" } } }])", null)]
    [InlineData("countDocuments({ shop: 1, cents: { $ne: 5 } })", null)]
    [InlineData("find({ shop: 1, cents: { $gt: 5 } }, { _id: 0, cents: 1 })", null)]
    [InlineData("find({ shop: 1 }, { cents: 1, note: 1 })", null)]
    public void CoveredFields_AreThoseThatCouldTurnFromMissingToNull(string query, string fields)
    {
        var commands = Design(Study.Edit("find({ shop: 1 })", query)).Operations["read"].Commands;

        var assumption = CoveredFields.Assumption(commands, IndexSpec.On("orders", BsonDocument.Parse("{ shop: 1, cents: 1 }")));

        Assert.Equal(fields, assumption?.Text.Split(" has ")[1].Split(',')[0]);
    }

    private static DesignSpec Design(string text)
    {
        using var sandbox = new Sandbox();
        return ((FileStudy)StudyFile.Load(sandbox.Write("study.yaml", text))).Spec.Designs[0];
    }
}
