using SchemaBench.Advising;

namespace SchemaBench.Tests.Advising;

/// <summary>What the rules write, without a server. <see cref="RewriterTests"/> runs the same cases on one.</summary>
public class RewriteCaseTests
{
    public static TheoryData<string> Cases => [.. RewriteCase.All.Select(each => each.Name)];

    [Theory]
    [MemberData(nameof(Cases))]
    public void Rule_OnItsCase_GivesExactlyWhatIsPinned(string name)
    {
        var pinned = RewriteCase.Named(name);

        var rules = Rewriter.Candidates(pinned.Code, Shops.Design, pinned.Facts, []).SelectMany(each => each.Rules);
        var actual = pinned.Actual();

        Assert.True(pinned.Fires == rules.Contains(pinned.Rule) && actual == pinned.Expected, $"It gave:\n{actual}");
    }

    [Fact]
    public void EveryRule_HasACaseWhereItFiresAndALookalike()
    {
        var ids = RewriteList.All.Select(rule => rule.Id).Order().ToList();

        Assert.Equal(ids, RewriteCase.All.Where(each => each.Fires).Select(each => each.Rule).Distinct().Order());
        Assert.Equal(ids, RewriteCase.All.Where(each => !each.Fires).Select(each => each.Rule).Distinct().Order());
        Assert.All(ids, id => Assert.Matches("^[a-z]+(-[a-z]+)+$", id));
    }

    [Fact]
    public void EveryRule_IsInTheList() => Assert.Equal(
        typeof(Rewrite).Assembly.GetTypes().Where(type => !type.IsAbstract && type.IsSubclassOf(typeof(Rewrite)))
            .Select(type => type.Name).Order(),
        RewriteList.All.Select(rule => rule.GetType().Name).Order());

    [Fact]
    public void Candidates_OfAnyRead_AreFewAndDistinctAndIncludeOneWithoutAssumptions() =>
        Assert.All(RewriteCase.All.Where(each => each.Fires).Select(each => each.Code), code =>
        {
            var candidates = Shops.Candidates(code, _ => true);

            Assert.InRange(candidates.Count, 1, 8);
            Assert.Distinct(candidates.Select(each => $"{each.Code}").Append($"{code}"));
            Assert.All(candidates, each => Assert.Equal(each.Code.Commands, Shops.Read($"{each.Code}").Commands));
            Assert.Equal(Shops.Candidates(code, _ => false).Count > 0, candidates.Any(each => each.Assumptions.Count == 0));
        });

    [Theory]
    [InlineData("db.orders.find({ status: params.status }).sort({ day: -1 }).limit(5)")]
    [InlineData("db.orders.aggregate([{ $match: { $or: [{ total: 1 }] } }, { $group: { _id: '$status', n: { $sum: 1 } } }])")]
    [InlineData("db.orders.aggregate([{ $lookup: { from: 'customers', localField: 'buyer', foreignField: 'code', as: 'c' } }])")]
    [InlineData("db.orders.find().toArray().map(order => order.total)")]
    public void Candidates_OfAReadThatNoRuleIsAbout_AreNoneAndNoRuleDeclines(string text)
    {
        var declined = new List<Declined>();

        Assert.Empty(Rewriter.Candidates(Shops.Read(text), Shops.Design, new(new(7, 0), _ => "that is false"), declined));
        Assert.Empty(declined);
    }
}
