using System.Diagnostics;
using SchemaBench.Results;

namespace SchemaBench.Measuring;

/// <summary>Has designs take turns at every request, until their ratios are known well enough or time is up.</summary>
/// <param name="takers">The designs, which are about as fast as each other.</param>
/// <param name="pause">Is called between the rounds, a few times a second.</param>
internal sealed class CloseRace(IReadOnlyList<ITurnTaker> takers, Func<Task> pause)
{
    private const int FewestRounds = 4;

    /// <summary>With fewer rounds, an interval is now and then narrow by luck, so it is no reason to stop.</summary>
    private const int FirstLook = 60;

    private static readonly TimeSpan BetweenPauses = TimeSpan.FromMilliseconds(250);

    private readonly TurnShape shape = takers[0].Shape;

    /// <summary>The margin that is good enough for designs that may be equal.</summary>
    public double FinestMargin { get; init; } = 0.015;

    /// <param name="questions">The pairs whose ratio matters, as places in the list of designs.</param>
    /// <param name="budget">It takes <see cref="FewestRounds"/> rounds even where they take longer.</param>
    public async Task<PairedTimes> RunAsync(IReadOnlyList<(int, int)> questions, TimeSpan budget)
    {
        var times = new PairedTimes(shape.Rotation);
        var start = shape.Rotation > 0 ? 0 : takers.Max(taker => taker.Position);
        var freshEvery = shape.ReseedNs is null ? 0 : takers.Min(taker => taker.Shape.RequestsBetweenReseeds());
        var (clock, paused) = (Stopwatch.StartNew(), TimeSpan.Zero);
        var look = Math.Max(FirstLook, Math.Min(3 * shape.Rotation, Math.Max(300, shape.Rotation)));
        foreach (var order in TurnOrder.For(takers.Count))
        {
            times.Add(await RoundAsync(order, freshEvery > 0 ? times.Count % freshEvery : start + times.Count));
            if (times.Count >= FewestRounds && clock.Elapsed > budget)
            {
                break;
            }

            if (times.Count == look)
            {
                var (_, ratio) = times.Estimate();
                if (questions.All(pair => IsSettled(ratio(pair.Item1, pair.Item2))))
                {
                    break;
                }

                look += look / 2;
            }

            if (clock.Elapsed > paused + BetweenPauses)
            {
                await pause();
                paused = clock.Elapsed;
            }
        }

        return times;
    }

    /// <summary>
    /// Whether more turns would add little. The width decides, and not whether the interval holds 1, as stopping on
    /// a verdict would favour lucky ones.
    /// </summary>
    private bool IsSettled(TimeRatio ratio) =>
        ratio.Margin() <= Math.Max(FinestMargin, Math.Abs(Math.Log(ratio.Ratio)) / 4);

    private async Task<double[]> RoundAsync(int[] order, long request)
    {
        // All get to the request first, so that no seeding or catching up comes between the turns of a round.
        foreach (var taker in takers.Where(taker => shape.Rotation == 0 && taker.Position != request))
        {
            await taker.TakeAsync(request, 0);
        }

        var round = new double[takers.Count];
        foreach (var design in order)
        {
            round[design] = (await takers[design].TakeAsync(request, 1))[0];
        }

        return round;
    }
}
