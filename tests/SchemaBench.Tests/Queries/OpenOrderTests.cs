using SchemaBench.Queries;

namespace SchemaBench.Tests.Queries;

public class OpenOrderTests
{
    private const string Tags = "{ $group: { _id: '$shop', tags: { $addToSet: '$tag' } } }";
    private const string Counts = "{ $group: { _id: '$tag', n: { $sum: 1 } } }";
    private const string Push = "{ $group: { _id: null, all: { $push: '$$ROOT' } } }";

    [Theory]
    [InlineData(Tags, "tags")]
    [InlineData(Tags + ", { $project: { out: { names: '$tags' }, tags: { $size: '$tags' } } }", "out.names")]
    [InlineData(Tags + ", { $set: { tags: { $sortArray: { input: '$tags', sortBy: 1 } } } }", "")]
    [InlineData(Tags + ", { $set: { big: { $map: { input: '$tags', in: { $toUpper: '$$this' } } } } }", "big tags")]
    [InlineData(Tags + ", { $replaceWith: { $mergeObjects: ['$$ROOT', { tags: '$stored', t: '$tags' }] } }", "t")]
    [InlineData(Tags + ", { $sort: { _id: 1 } }, " + Push, "all.tags")]
    [InlineData(Tags + ", { $unwind: '$tags' }, " + Push, "all")]
    [InlineData(Tags + ", { $unwind: '$tags' }, { $sort: { tags: 1 } }, " + Push, "")]
    [InlineData(Tags + ", { $group: { _id: 0, by: { $push: { k: '$_id', v: '$tags' } } } }, { $replaceWith: { $arrayToObject: '$by' } }", " *")]
    [InlineData(Counts + ", " + Push, "all")]
    [InlineData(Counts + ", { $sort: { n: -1, _id: 1 } }, " + Push, "")]
    [InlineData(Counts + ", { $sort: { n: 1 } }, { $group: { _id: '$n', all: { $push: '$_id' } } }", "all")]
    [InlineData("{ $match: { a: 1 } }, " + Push, "all")]
    [InlineData("{ $unwind: '$lines' }, { $group: { _id: '$_id', lines: { $push: '$lines' } } }", "")]
    [InlineData("{ $facet: { a: [" + Tags + "], b: [" + Counts + ", { $sort: { _id: 1 } }] } }", "a a.tags")]
    [InlineData("{ $lookup: { from: 'c', pipeline: [" + Tags + "], as: 'j' } }, { $unwind: '$j' }", "j.tags")]
    [InlineData("{ $lookup: { from: 'c', localField: 'a', foreignField: 'b', as: 'j' } }", "")]
    [InlineData(Tags + ", { $lookup: { from: 'c', let: { t: '$tags' }, pipeline: [{ $set: { t: '$$t' } }], as: 'tags' } }", "tags.t")]
    [InlineData("{ $graphLookup: { from: 'c', as: 'up' } }, { $set: { ids: '$up._id', up: { $size: '$up' } } }", "ids")]
    [InlineData("{ $set: { x: { $cond: ['$a', { $setDifference: ['$b', '$c'] }, []] }, y: { $concatArrays: ['$b', '$c'] } } }", "x")]
    [InlineData("{ $set: { x: { $reduce: { input: '$a', initialValue: [], in: { $setUnion: ['$$value', '$$this'] } } } } }", "x")]
    [InlineData("{ $unionWith: { coll: 'c', pipeline: [{ $set: { x: { $setIntersection: ['$a', '$b'] } } }] } }", "x")]
    [InlineData("{ $bucket: { groupBy: '$n', output: { x: { $addToSet: '$a' } } } }", "x")]
    public void APipeline_ShowsWhichArraysOfItsRowsHaveNoOrder(string stages, string paths)
    {
        var read = new MongoCommand(CommandKind.Aggregate, "c") { Pipeline = new(ShellReader.ReadValue($"[{stages}]").AsBsonArray) };

        var found = PipelineOrder.OfRead(read, _ => OpenOrder.None).Item.Paths();

        Assert.Equal(paths, string.Join(' ', found.Distinct().Order(StringComparer.Ordinal)));
    }
}
