using System.Text;
using CsCheck;
using MongoDB.Bson.IO;
using SchemaBench.FileStudies;
using SchemaBench.Inputs;
using SchemaBench.Queries;

namespace SchemaBench.Tests.Inputs;

public class LoggedRequestPropertyTests
{
    /// <summary>What would mean something else in YAML, in a script or in a query.</summary>
    private static readonly string[] Texts =
    [
        "", "params.a", "$a", "$$NOW ", "${a}", "`", "'", "\"", "\\", "a: b", "a #b", "- a", "*a", "&a", "!!int 1", "<<", "null",
        "~", "true", "No", "1", "1e3", "2020-01-01", "a, b", "{a}", "[a]", " a ", "a\nb: c", "\r", "\t", "\u2028", "\u0085",
        "\uFEFF", "é😀", "...", "---", "\"}); db.a.drop(); //", "|",
    ];

    private static readonly Gen<string> Name =
        Gen.OneOfConst([.. Texts.Where(text => text is not ['$', ..]), "a", "b.c", "_id", "__proto__", "from", "format"]);

    private static readonly Gen<BsonValue> Scalar = Gen.OneOf(
        Gen.OneOfConst(Texts).Select(text => (BsonValue)text),
        Gen.OneOfConst(Texts).Select(Gen.OneOfConst(Texts), (a, b) => (BsonValue)(a + b + "\0")),
        Gen.Int.Select(n => (BsonValue)n),
        Gen.Long.Select(n => (BsonValue)n),
        Gen.Double.Select(n => (BsonValue)n),
        Gen.Long[-1L << 48, 1L << 48].Select(time => (BsonValue)new BsonDateTime(time)),
        Gen.OneOfConst<BsonValue>(
            true, BsonNull.Value, 2.0, 5L, new BsonDecimal128(1.50m), new BsonTimestamp(5, 7), BsonMaxKey.Value,
            new BsonRegularExpression("^a/b\n", "i"), new BsonBinaryData(new byte[16], BsonBinarySubType.UuidStandard),
            new ObjectId("0123456789abcdef01234567")));

    private static readonly Gen<BsonValue> Value = Gen.Frequency(
        (4, Scalar),
        (1, Scalar.Array[0, 3].Select(items => (BsonValue)new BsonArray(items))),
        (1, Name.Select(Scalar, (name, value) => (BsonValue)new BsonDocument(name, value))));

    /// <summary>A and B stand for fields' names, and each ? for a value.</summary>
    private static readonly string[] Forms =
    [
        "{ find: 0, filter: { A: '?', B: { $gt: '?', $nin: ['?', '?'] } }, sort: { A: -1 }, limit: 3 }",
        "{ find: 0, filter: { $or: [{ A: { $not: { $eq: '?' } } }, { B: { $elemMatch: { A: '?' } } }] }, projection: { B: 1 } }",
        "{ find: 0, filter: { $expr: { $eq: ['$x', { $literal: '?' }] } }, collation: { locale: 'fr' } }",
        "{ count: 0, query: { A: { $all: ['?'] } } }",
        "{ distinct: 0, key: 'x', query: { A: '?' } }",
        "{ aggregate: 0, pipeline: [{ $match: { A: '?' } }, { $group: { _id: '$x', B: { $max: { $literal: '?' } } } }] }",
        "{ aggregate: 0, pipeline: [{ $facet: { A: [{ $match: { B: '?' } }] } }, { $set: { A: { $ifNull: ['$x', '!'] } } }] }",
        "{ update: 0, updates: [{ q: { A: '?' }, u: { $set: { A: '?' }, $push: { B: { $each: ['?'] } } }, upsert: true }] }",
        "{ update: 0, updates: [{ q: {}, u: [{ $set: { A: { $literal: '?' }, B: '!' } }], multi: true }] }",
        "{ update: 0, updates: [{ q: { A: '?' }, u: { A: '?', B: '?' } }] }",
        "{ delete: 0, deletes: [{ q: { A: { $lt: '?' } }, limit: 0 }] }",
        "{ findAndModify: 0, query: { A: '?' }, update: { $pull: { B: '?' } }, new: true }",
    ];

    private static readonly Gen<BsonDocument[]> Requests =
        from form in Gen.OneOfConst(Forms)
        from names in Name.Array[3]
        from values in Value.Array[5].Array[1, 3]
        from isFixed in Gen.Bool.Array[5]
        select values
            .Select(own => Fill(form, names, new(own.Select((value, i) => isFixed[i] ? values[0][i] : value))))
            .ToArray();

    [Fact]
    public void AnyLoggedCommand_AsAnOperationWithItsExample_IsThatCommandAgain()
    {
        using var sandbox = new Sandbox();
        Requests.Check(requests =>
        {
            var logged = requests.Select(Logged).ToList();
            var template = ReadBack.Check(Template.WithExamples(RequestSet.Commonest(logged)), int.MaxValue);

            var study = ((FileStudy)StudyFile.Load(sandbox.Write("study.yaml", StudyWriter.Write(Study(template))))).Spec;

            var command = new CommandTemplate(study.Designs[0].Operations.Values.Single().Commands.Single());
            var sent = study.Operations[0].Examples.DefaultIfEmpty([]).Select(command.Bind);
            Assert.Equal(requests.Select(each => WireFormat.Read(each).Single()).ToHashSet(), sent.ToHashSet());
        }, 400);
    }

    private static MongoCommand Logged(BsonDocument command)
    {
        var attributes = new BsonDocument { ["ns"] = "shop.a", ["command"] = command.DeepClone().AsBsonDocument.Add("$db", "shop") };
        var line = new BsonDocument("attr", attributes).ToJson(new() { OutputMode = JsonOutputMode.CanonicalExtendedJson });
        return LoggedRequest.Read(EntryReader.Parse(Encoding.UTF8.GetBytes(line)), "a").Single();
    }

    private static StudySpec Study(Template template)
    {
        var name = DraftNames.OfOperation(template.Command);
        var design = new DesignSpec(
            "current",
            "",
            [new(template.Command.Collection, null, null, [], [], null)],
            new Dictionary<string, OperationCode> { [name] = new([template.Command]) });
        var operation = new OperationSpec(name, "", false, [], null, template.Parameters) { Examples = template.Examples };
        return new("shop", "A study.", [new("a") { Count = 1 }], [operation], [design]);
    }

    /// <summary>! is a value in an expression, where text that starts with $ would be a path.</summary>
    private static BsonDocument Fill(string form, string[] names, Queue<BsonValue> values)
    {
        BsonValue In(BsonValue part) => part switch
        {
            BsonString { Value: "?" } => values.Dequeue(),
            BsonString { Value: "!" } => $"text {values.Dequeue()}".Replace("\0", ""),
            BsonArray items => new BsonArray(items.Select(In)),
            BsonDocument fields => new BsonDocument(fields.Select(field => new BsonElement(
                field.Name switch { "A" => names[0], "B" => names[1] + "2", var other => other }, In(field.Value)))),
            _ => part,
        };

        var command = In(BsonDocument.Parse(form)).AsBsonDocument;
        return command.Set(0, NameRules.IsCollectionName(names[2]) ? names[2] : "a");
    }
}
