using CsCheck;
using SchemaBench.Studies.ApiMonitor.Designs;

namespace SchemaBench.Tests.Studies.ApiMonitor;

public class RollupCoverTests
{
    [Fact]
    public void Of_TagsAndEdgeDaysCoverEachDayOfAnyPeriodOnce() =>
        Gen.Select(Gen.Int[0, 1500], Gen.OneOf(Gen.Int[0, 3], Gen.Int[0, 70], Gen.Int[0, 1200])).Sample(
            (offset, length) =>
            {
                var first = new DateOnly(2019, 12, 1).AddDays(offset);
                var today = first.AddDays(length);

                var cover = RollupCover.Of(first, today);

                var covered = cover.Tags.SelectMany(DaysOf).Concat(cover.EdgeDays);
                Assert.Equal(new DateRange(first, today.AddDays(1)).Days(), covered.Order());
                Assert.Equal(new[] { first, today }.Distinct(), cover.EdgeDays);
            },
            seed: "0N0XIzNsQ0O2",
            iter: 300,
            threads: 1);

    [Fact]
    public void Of_TakesTheLargestRollupsThatFit() => Assert.Equal(
        ["2020-11-30", "2020-12", "2021", "2022-1", "2022-2-1"],
        RollupCover.Of(new(2020, 11, 29), new(2022, 2, 2)).Tags);

    private static IEnumerable<DateOnly> DaysOf(string tag)
    {
        var parts = tag.Split('-').Select(int.Parse).ToArray();
        var start = new DateOnly(parts[0], parts.Length > 1 ? parts[1] : 1, parts.Length > 2 ? parts[2] : 1);
        var end = parts.Length switch { 1 => start.AddYears(1), 2 => start.AddMonths(1), _ => start.AddDays(1) };
        return new DateRange(start, end).Days();
    }
}
