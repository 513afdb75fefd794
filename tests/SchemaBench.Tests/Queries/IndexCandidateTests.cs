using SchemaBench.Queries;

namespace SchemaBench.Tests.Queries;

public class IndexCandidateTests
{
    [Theory]
    [InlineData("find({ a: params.a, at: { $gt: params.t } }).sort({ n: -1 })", "t { a: 1, n: -1, at: 1 }")]
    [InlineData("find({ a: params.a, at: { $gt: params.t } }).sort({ n: -1 })", "t { a: 1, at: 1 }")]
    [InlineData("find({ a: params.a, at: { $gt: params.t } }).sort({ n: -1 })", "t { a: 1, n: -1 }")]
    [InlineData("find({ a: { $in: params.a } }, { _id: 0, b: 1 })", "t { a: 1, b: 1 }")]
    [InlineData("find({ open: true, a: params.a })", "t { a: 1 } if { open: true }")]
    [InlineData("find({ k: params.k, $or: [{ a: params.a }, { b: params.b }] })", "t { k: 1, a: 1 } + t { k: 1, b: 1 }")]
    [InlineData("find({ $expr: { $lt: [params.t, '$at'] } })", "t { at: 1 }")]
    [InlineData("updateMany({ a: params.a }, { $set: { b: 1 } })", "t { a: 1 }")]
    [InlineData("distinct('d', { a: params.a })", "t { a: 1, d: 1 }")]
    [InlineData("aggregate([{ $group: { _id: '$k', v: { $top: { sortBy: { at: -1 }, output: '$v' } } } }])", "t { k: 1, at: -1 }")]
    [InlineData("aggregate([{ $lookup: { from: 'u', localField: 'a', foreignField: 'b', as: 'j' } }, { $match: { c: params.c } }])", "t { c: 1 }")]
    [InlineData("aggregate([{ $lookup: { from: 'u', localField: 'a', foreignField: 'b', as: 'j' } }, { $unwind: '$j' }, { $match: { 'j.at': { $gt: params.t } } }])", "u { b: 1, at: 1 }")]
    [InlineData("aggregate([{ $lookup: { from: 'u', let: { v: '$a' }, as: 'j', pipeline: [{ $match: { $expr: { $eq: ['$$v', '$b'] } } }, { $sort: { at: -1 } }] } }])", "u { b: 1, at: -1 }")]
    [InlineData("aggregate([{ $graphLookup: { from: 'u', startWith: '$a', connectFromField: 'a', connectToField: 'b', as: 'j' } }])", "u { b: 1 }")]
    [InlineData("aggregate([{ $facet: { f: [{ $unionWith: { coll: 'u', pipeline: [{ $match: { b: params.b } }] } }] } }])", "u { b: 1 }")]
    public void Candidates_IncludeTheKindThatFits(string call, string expected) => Assert.Contains(expected, All(call));

    [Theory]
    [InlineData("find({ _id: params.a })")]
    [InlineData("find({ $or: [{ a: params.a }, { b: { $ne: 1 } }] })")]
    [InlineData("find({ $expr: { $gt: ['$a', '$b'] } })")]
    [InlineData("aggregate([{ $set: { a: '$b' } }, { $match: { a: params.a } }])")]
    [InlineData("aggregate([{ $limit: 5 }, { $match: { a: params.a } }])")]
    public void Candidates_WhereNoIndexCanServe_AreNone(string call) => Assert.Empty(All(call));

    private static List<string> All(string call) =>
    [
        .. IndexSites.In(new CommandReader().Read($"db.t.{call}").Single()).SelectMany(IndexCandidates.For)
            .Select(candidate => string.Join(" + ", candidate.Indexes.Select(index =>
                $"{index.Collection} {ShellWriter.Line(index.Key)}{(index.Partial is null ? "" : $" if {ShellWriter.Line(index.Partial)}")}"))),
    ];
}
