using CsCheck;
using SchemaBench.Queries;

namespace SchemaBench.Tests.Queries;

public class CommandTests
{
    private static readonly Gen<string> Name = Gen.OneOfConst("a", "b.c", "_id", "two words", "é\"\\", "7", "getCollection", "__proto__");

    private static readonly Gen<BsonValue> Scalar = Gen.OneOf(
        Gen.Int.Select(n => (BsonValue)n),
        Gen.Long.Select(n => (BsonValue)n),
        Gen.Double.Select(n => (BsonValue)n),
        Gen.Decimal.Select(n => (BsonValue)new BsonDecimal128(n)),
        Gen.String[Gen.Char["a$ \"'`\\/\n\t\0é\u2028{}"], 0, 40].Select(text => (BsonValue)text),
        Gen.Long[-1L << 50, 1L << 50].Select(time => (BsonValue)new BsonDateTime(time)),
        Gen.Long[0, 1L << 41].Select(time => (BsonValue)new BsonDateTime(time)),
        Gen.String[Gen.Char["a^$./(\\*|"], 0, 6].Select(Gen.OneOfConst("", "i", "mx"), (text, flags) => (BsonValue)new BsonRegularExpression(text, flags)),
        Gen.Byte.Array[16].Select(Gen.OneOfConst(0, 3, 4, 128), (bytes, type) => (BsonValue)new BsonBinaryData(bytes, (BsonBinarySubType)type)),
        Name.Select(Placeholder.For),
        Gen.OneOfConst<BsonValue>(
            true, BsonNull.Value, 2.0, -0.0, 1e300, double.NaN, double.NegativeInfinity, 5L, BsonMinKey.Value, BsonMaxKey.Value,
            new BsonTimestamp(-5, 7), new ObjectId("0123456789abcdef01234567"), "😀"));

    private static readonly Gen<BsonDocument> Document = DocumentOf(ValueOf(2));

    private static readonly Gen<Stage> Stage = Gen.Select(
        Gen.OneOfConst("$match", "$group", "$lookup", "$notInventedYet", "$search"), ValueOf(3), (name, value) => new Stage(name, value));

    private static readonly Gen<MongoCommand> Command =
        from kind in Gen.Enum<CommandKind>()
        from collection in Name
        from parts in Document.Array[6]
        from has in Gen.Bool.Array[7]
        from stages in Stage.Array[0, 4]
        let selects = kind is not (CommandKind.Aggregate or CommandKind.EstimatedCount or CommandKind.Insert)
        let returns = kind is CommandKind.Find or CommandKind.FindAndUpdate or CommandKind.FindAndDelete
        let pages = kind is CommandKind.Find or CommandKind.Count
        let options = new BsonDocument
        {
            { "new", has[0], kind == CommandKind.FindAndUpdate },
            { "hint", parts[4], has[5] },
            { "anOptionToCome", parts[5], has[6] },
        }
        select new MongoCommand(kind, collection)
        {
            Filter = selects ? parts[0] : [],
            Sort = returns && has[0] ? parts[1] : null,
            Projection = returns && has[1] ? parts[2] : null,
            Skip = pages && has[2] ? new BsonInt64(3) : null,
            Limit = pages && has[3] ? Placeholder.For("n") : null,
            Collation = selects && has[4] ? parts[3] : null,
            Pipeline = kind == CommandKind.Aggregate ? new(stages) : Pipeline.Empty,
            Change = kind switch
            {
                CommandKind.UpdateOne or CommandKind.FindAndUpdate when has[2] => parts[1],
                CommandKind.UpdateOne or CommandKind.FindAndUpdate or CommandKind.UpdateMany =>
                    has[3] ? new Pipeline(stages).Body : new BsonDocument("$set", parts[1]),
                _ => null,
            },
            Documents = kind == CommandKind.Insert ? new BsonArray(parts.Take(stages.Length)) : null,
            Key = kind == CommandKind.Distinct ? collection : null,
            Options = options,
        };

    [Fact]
    public void AnyCommand_PrintedAsMongoshAndReadAgain_IsTheSame() => Command.Check(
        command => AssertSame(command, Read(command.ToString())), 2000);

    [Fact]
    public void AnyCommand_AsTheServerTakesItAndReadAgain_IsTheSame() =>
        Command.Check(command => AssertSame(command, WireFormat.Read(WireFormat.Write(command)).Single()), 500);

    [Fact]
    public void ADriversEventALogsStatementAndShellText_GiveOneCommand()
    {
        const string Statement = "{ q: { a: 1 }, u: { $inc: { n: 1 } }, multi: true, upsert: true }";
        const string Text = "db.c.updateMany({ a: 1 }, { $inc: { n: 1 } }, { upsert: true })";

        var sent = WireFormat.Read(BsonDocument.Parse($"{{ update: 'c', updates: [{Statement}, {Statement}] }}"));
        var logged = WireFormat.Read(BsonDocument.Parse(Statement), "update").Single() with { Collection = "c" };

        Assert.Equal([Read(Text), logged], sent);
        Assert.Equal(Text, logged.ToString());
    }

    [Theory]
    [InlineData("{ $match: { a: 1, $or: [{ 'b.c': { $not: { $gt: 1 } } }, { $expr: { $eq: ['$d', '$$v'] } }] } }", "a b.c d", "")]
    [InlineData("{ $match: { items: { $elemMatch: { n: { $gt: 1 } } } } }", "items.n", "")]
    [InlineData("{ $match: { $text: { $search: 'a' } } }", null, "")]
    [InlineData("{ $set: { t: { $add: ['$a', '$$ROOT.b', { $literal: '$c' }] } } }", "a b", "t")]
    [InlineData("{ $lookup: { from: 'o', localField: 'a', let: { v: '$b' }, pipeline: [{ $set: { x: '$y' } }], as: 'c' } }", "a b", "c")]
    [InlineData("{ $unwind: { path: '$a', includeArrayIndex: 'i' } }", "a", "a i")]
    [InlineData("{ $project: { _id: 0, a: { b: 1 }, c: '$d' } }", "a.b d", null)]
    [InlineData("{ $group: { _id: '$a', all: { $push: '$$ROOT' } } }", null, null)]
    [InlineData("{ $notInventedYet: 1 }", null, null)]
    public void Stage_KnowsWhatItReadsAndWrites(string text, string reads, string writes)
    {
        var stage = new Stage(ShellReader.ReadValue(text));

        Assert.Equal(reads, stage.Reads is null ? null : string.Join(' ', stage.Reads.Order()));
        Assert.Equal(writes, stage.Writes is null ? null : string.Join(' ', stage.Writes.Order()));
    }

    [Theory]
    [InlineData("db.c.find({ $or: [{ a: { $in: [params.x] } }, { b: params.y }] }).limit(params.n)", "x:a y:b n:")]
    [InlineData("db.c.find({ $expr: { $gt: ['$a', { $add: [params.x, 1] }] } })", "x:a")]
    [InlineData("db.c.aggregate([{ $lookup: { let: { v: params.x }, pipeline: [{ $match: { $expr: { $lt: ['$a', '$$v'] } } }] } }])", "x:a")]
    [InlineData("db.c.aggregate([{ $set: { k: { $filter: { input: '$k', cond: { $gte: ['$$this.at', params.x] } } } } }])", "x:at")]
    [InlineData("db.c.updateOne({ _id: params.id }, { $push: { k: { $each: [{ n: params.x }] } } })", "id:_id x:k.n")]
    public void ParameterUses_NameTheFieldsThatTheyMeet(string text, string uses) =>
        Assert.Equal(uses, string.Join(' ', ParameterUses.In(Read(text)).Select(use => $"{use.Parameter}:{use.Field}")));

    private static MongoCommand Read(string text) => new CommandReader().Read(text).Single();

    /// <summary>By the bytes too, as BSON's own equality is blind to the type of a number, and false for NaN.</summary>
    private static void AssertSame(MongoCommand expected, MongoCommand actual)
    {
        Assert.Equal(WireFormat.Write(expected).ToBson(), WireFormat.Write(actual).ToBson());
        Assert.True(expected == actual || expected.ToString().Contains("NaN"), $"{expected}\n{actual}");
    }

    private static Gen<BsonValue> ValueOf(int depth) => depth == 0
        ? Scalar
        : Gen.OneOf(
            Scalar,
            ValueOf(depth - 1).Array[0, 3].Select(items => (BsonValue)new BsonArray(items)),
            DocumentOf(ValueOf(depth - 1)).Select(document => (BsonValue)document));

    private static Gen<BsonDocument> DocumentOf(Gen<BsonValue> value) => Gen
        .Select(Name, value, (name, each) => new BsonElement(name, each)).Array[0, 3]
        .Select(fields => new BsonDocument(fields.DistinctBy(field => field.Name)));
}
