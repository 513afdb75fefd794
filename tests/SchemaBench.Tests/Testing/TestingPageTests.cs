using SchemaBench.Testing;
using Webshop;

namespace SchemaBench.Tests.Testing;

public class TestingPageTests
{
    [Fact]
    public async Task Page_ShowsTheExamplesRealFailure()
    {
        using var shop = new MeteredDatabase();
        await shop.Orders.DeleteManyAsync("{}");
        await shop.Database.GetCollection<Order>("orders").InsertManyAsync(
            Enumerable.Range(1, 6).Select(id => new Order(id, id % 3, DateTime.UnixEpoch.AddDays(id))));
        var work = await shop.MeasureAsync(() => new Orders(shop.Database).RecentAsync(customerId: 1));

        var failure = Assert.Throws<InefficientWorkException>(() => work.AssertEfficient());

        var page = await File.ReadAllTextAsync(Sandbox.InRepository("docs/testing.md"));
        Assert.True(page.Contains($"```text\n{failure.Message}\n```"), failure.Message);
    }
}
