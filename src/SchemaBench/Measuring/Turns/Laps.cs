namespace SchemaBench.Measuring;

/// <summary>
/// The first look at an operation: in each of a few laps every design gets a short turn. All are timed over the same
/// stretch, however far apart they are, and a fast one sends enough requests to be warm.
/// </summary>
internal sealed class Laps
{
    private const double VerySlowNs = 5e9;

    private readonly IReadOnlyList<ITurnTaker> takers;
    private readonly int count;
    private readonly List<double>[] times;

    private Laps(IReadOnlyList<ITurnTaker> takers)
    {
        this.takers = takers;
        count = takers.Any(taker => taker.Shape.RequestNs > VerySlowNs) ? 3 : 6;
        times = [.. takers.Select(_ => new List<double>())];
    }

    /// <param name="takers">The designs.</param>
    /// <param name="plan">How long they get.</param>
    /// <param name="pause">Is called after each lap.</param>
    public static async Task<Laps> RunAsync(IReadOnlyList<ITurnTaker> takers, TurnPlan plan, Func<Task> pause)
    {
        var laps = new Laps(takers);
        var totals = takers.Select(taker => laps.RequestsFor(taker.Shape, plan)).ToList();
        foreach (var (lap, order) in TurnOrder.For(takers.Count).Take(laps.count).Index())
        {
            foreach (var design in order)
            {
                var (taker, sent) = (takers[design], laps.times[design]);
                var first = taker.Shape switch
                {
                    { Rotation: > 0 } => sent.Count,
                    { ReseedNs: not null } => 0,
                    _ => taker.Position,
                };
                sent.AddRange(await taker.TakeAsync(first, (totals[design] * (lap + 1) / laps.count) - sent.Count));
            }

            await pause();
        }

        return laps;
    }

    /// <summary>The nanoseconds of each request that a design sent.</summary>
    public IReadOnlyList<double> Of(int design) => times[design];

    public double Usual(int design) => TimedCell.Usual(Cells(design))[0];

    /// <summary>For the ratio of each two designs, the margin that <see cref="Confidence"/> gives.</summary>
    public Func<int, int, double> Margins()
    {
        var without = takers.Select((_, design) => WithoutEachLap(Cells(design))).ToList();
        return (a, b) => Confidence.MarginOf(count, lap => Math.Log(without[a][lap] / without[b][lap]));
    }

    private List<TimedCell> Cells(int design) =>
        TimedCell.Of(times[design].ConvertAll(time => new[] { time }), takers[design].Shape.Rotation);

    private List<double> WithoutEachLap(List<TimedCell> cells) =>
    [
        .. Enumerable.Range(0, count)
            .Select(lap => TimedCell.Usual(cells.Where((_, i) => i * count / cells.Count != lap))[0]),
    ];

    /// <summary>In all laps together: whole rotations, unless one takes too long.</summary>
    private int RequestsFor(TurnShape shape, TurnPlan plan)
    {
        var inTurn = shape.RequestsIn(plan.Lap.TotalNanoseconds / Math.Min(5, takers.Count));
        if (shape.Rotation == 0)
        {
            return count * (shape.ReseedNs is null ? inTurn : shape.RequestsBetweenReseeds());
        }

        var affordable = (int)Math.Min(int.MaxValue, plan.WholeRotation.TotalNanoseconds / shape.RequestNs);
        return affordable < shape.Rotation && count < shape.Rotation
            ? Math.Max(count, affordable)
            : ((count * inTurn) + shape.Rotation - 1) / shape.Rotation * shape.Rotation;
    }
}
