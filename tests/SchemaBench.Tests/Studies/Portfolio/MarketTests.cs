using CsCheck;
using SchemaBench.Studies.Portfolio;
using SchemaBench.Studies.Portfolio.Designs;

namespace SchemaBench.Tests.Studies.Portfolio;

public class MarketTests
{
    private static readonly Market Market = (Market)TestServer.Smoke(new PortfolioStudy()).Source;

    [Fact]
    public void Bars_AreCountedRightAndKeepTheirPricesInOrder()
    {
        Assert.Equal(Market.BarCount, Market.Bars().Count());
        Assert.All(Market.Bars(), bar =>
            Assert.True(bar.Low <= Math.Min(bar.Opening, bar.Closing) && bar.High >= Math.Max(bar.Opening, bar.Closing)));
        Assert.Distinct(Market.Bars().Select(bar => (bar.Symbol, bar.Start)));
    }

    [Fact]
    public void Report_HasIdleStocksIdleCustomersAndVolumesPast32Bits()
    {
        var report = ReportOracle.Answer(Market, ReportRequests.Typical(Market, "ragged").First());

        Assert.Contains(report, customer => customer.Activity.Length == 0);
        Assert.Contains(report, customer =>
            customer.Activity.Length > 0 && customer.Activity.Length < customer.Portfolio.Length);
        Assert.Contains(report.SelectMany(customer => customer.Activity), stock => stock.Volume > int.MaxValue);
    }

    [Fact]
    public void RollupCover_CoversEachDayOfAnyPeriodOnce() =>
        Gen.Select(Gen.Int[0, 1500], Gen.Int[0, 500])
            .Sample(
                (offset, days) =>
                {
                    var start = new DateOnly(2023, 1, 1).AddDays(offset);
                    var period = new DateRange(start, start.AddDays(days));
                    var cover = RollupCover.Of(period).ToList();

                    Assert.Equal(period.Days(), cover.SelectMany(rollup => rollup.Span.Days()));
                    Assert.InRange(cover.Count(rollup => rollup.Type == "D"), 0, 60);
                    Assert.InRange(cover.Count(rollup => rollup.Type == "M"), 0, 4);
                },
                seed: "0N0XIzNsQ0O2",
                iter: 300,
                threads: 1);

    [Fact]
    public void RollupCover_WorstPeriodOfTheHistory_Takes36() =>
        Assert.Equal(36, RollupCover.Of(new DateRange(new(2024, 1, 1), new(2025, 3, 31))).Count());
}
