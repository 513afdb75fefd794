using SchemaBench.Analysis;
using SchemaBench.Measuring;
using SchemaBench.Results;

namespace SchemaBench.Tests.Measuring;

/// <summary>The arithmetic of turns, on made-up clocks. <c>harness turns</c> tries it on a real one.</summary>
public class TurnTests
{
    [Theory]
    [InlineData(20)]
    [InlineData(0)]
    public void Interval_OnADriftingMachineWithStalls_HoldsTheTrueRatio(int rotation)
    {
        var ratios = Enumerable.Range(0, 200).Select(seed =>
        {
            var (random, times, speed) = (new Random(seed), new PairedTimes(rotation), 1.0);
            double Noise() => (1 + (random.NextDouble() * 0.2)) * (random.Next(100) == 0 ? 4 : 1);
            for (var round = 0; round < 400; round++)
            {
                speed *= 0.98 + (random.NextDouble() * 0.04);
                times.Add([speed * Noise(), 1.1 * speed * Noise()]);
            }

            return times.Estimate().Ratio(1, 0);
        }).ToList();

        Assert.InRange(ratios.Count(ratio => ratio is { Low: <= 1.1, High: >= 1.1 }), 180, 199);
        Assert.InRange(ratios.Average(ratio => ratio.Ratio), 1.095, 1.105);
    }

    [Fact]
    public void Estimate_IgnoresAStallButCountsARequestThatIsAlwaysCostly()
    {
        var times = new PairedTimes(rotation: 10);
        for (var round = 0; round < 100; round++)
        {
            times.Add([1, round == 37 ? 500 : 1, round % 10 == 3 ? 11 : 1]);
        }

        Assert.Equal([1, 1, 2], times.Estimate().Times.Select(time => Math.Round(time, 6)));
    }

    [Fact]
    public void Order_GivesEveryDesignTheSameMeanPlace()
    {
        var rounds = TurnOrder.For(5).Take(40).ToList();

        Assert.All(Enumerable.Range(0, 5), design =>
            Assert.Equal(2, rounds.Average(order => Array.IndexOf(order, design))));
        Assert.True(rounds.Select(order => string.Concat(order)).Distinct().Count() > 10);
    }

    [Theory]
    [InlineData(0.96, 1.04, "Tied")]
    [InlineData(1.01, 1.03, "Tied")]
    [InlineData(1.01, 1.2, "Slower")]
    [InlineData(0.5, 0.99, "Faster")]
    [InlineData(0.99, 1.2, "Unsure")]
    public void Verdict_IsTiedOnlyWithinFivePercent(double low, double high, string expected) =>
        Assert.Equal(expected, $"{new TimeRatio(Math.Sqrt(low * high), low, high).Verdict()}");

    [Theory]
    [InlineData(1.10, 0.02, true)]
    [InlineData(1.10, 0.09, false)]
    [InlineData(1.04, 0.001, false)]
    public void Gate_OnSidesThatTookTurns_GoesByThePairsAlone(double ratio, double margin, bool fails)
    {
        var (old, now) = (Made.Run(Made.Case()), Made.Run(Made.Case(milliseconds: fails ? 5 : 50)));
        var paired = new Dictionary<string, PairedTime>
        {
            ["shop/embedded/report"] = new(10e6, TimeRatio.Around(ratio, margin)),
        };

        var comparison = RunComparer.Compare(
            ComparedRun.Of("old", old), ComparedRun.Of("new", now), new Gate { TimePercent = 5 }, paired);

        Assert.Equal(fails, !comparison.Passed);
        Assert.Equal(ratio, comparison.Cases[0].TimeRatio.Value, 3);
    }

    [Theory]
    [InlineData(1.0, true)]
    [InlineData(1.9, false)]
    public void Gate_OnSavedRuns_BlamesTheMachineIfTheFixedRequestSlowedToo(double reference, bool fails)
    {
        ComparedRun Run(double milliseconds, double referenceNs) => ComparedRun.Of("run", Made.Run(
            Made.Case() with { Time = Made.Case(milliseconds: milliseconds).Time with { ReferenceNs = referenceNs } }));

        Assert.Equal(fails, !RunComparer.Compare(Run(10, 1e6), Run(20, reference * 1e6), new Gate()).Passed);
    }

    [Fact]
    public void Pool_OfRoundsThatDisagree_IsWiderThanAnyOfThem()
    {
        var pooled = PairedTime.Pool([new(1, TimeRatio.Around(0.95, 0.01)), new(1, TimeRatio.Around(1.15, 0.01))]);

        Assert.True(pooled.Change is { Low: < 0.96, High: > 1.14 });
    }

    [Fact]
    public async Task Run_GivesRatiosThatAgreeWithTheMedians()
    {
        using var sandbox = new Sandbox();
        sandbox.Write("shop.yaml", Made.Shop);

        var outcome = await sandbox.RunAsync($"run shop.yaml --scale smoke --uri {TestServer.Uri} --out out");

        Assert.EndsWith("report.html", outcome.Expect(0, "summary of shop").Output.TrimEnd());
        Assert.All(Ranking.In(sandbox.Result().Studies[0]), ranking =>
        {
            var (first, second) = (ranking.Cases[0].Time, ranking.Cases[1].Time);
            Assert.Equal((1, null), (first.Ratio, second.SeparateBecause));
            Assert.Equal(1, second.MedianNs / first.MedianNs / second.Ratio.Value, 2);
            Assert.True(second.RatioLow < second.Ratio && second.Ratio < second.RatioHigh);
            Assert.All(ranking.Cases, item => Assert.True(item.AllocatedBytes > 0));
        });
    }

    [Fact]
    public async Task Run_WithBenchmarkDotNetsJob_TimesOneAfterAnotherAndSaysSo()
    {
        using var sandbox = new Sandbox();
        sandbox.Write("shop.yaml", Made.Shop);

        var outcome = await sandbox.RunAsync(
            $"run shop.yaml --scale smoke --operation by-price --iterationCount 4 --uri {TestServer.Uri} --out out");

        outcome.Expect(0, "one after another");
        Assert.All(sandbox.Result().Studies[0].Cases, item => Assert.Equal(4, item.Time.SamplesNs.Count));
    }

    [Fact]
    public void Isolate_WithOtherCheckoutsInside_FindsTheProgramsOwnProject()
    {
        using var sandbox = new Sandbox();
        foreach (var checkout in (string[])["", "a-worktree/", "z/clone/"])
        {
            sandbox.Write($"{checkout}.git", "");
            sandbox.Write($"{checkout}bench/Bench.csproj", "");
        }

        string Found(string start) => OwnProjectToolchain.FindProject("Bench", sandbox.Path(start))?.FullName;

        Assert.Equal(Path.GetFullPath(sandbox.Path("bench/Bench.csproj")), Found("tmp"));
        Assert.Equal(Path.GetFullPath(sandbox.Path("z/clone/bench/Bench.csproj")), Found("z/clone"));
    }
}
