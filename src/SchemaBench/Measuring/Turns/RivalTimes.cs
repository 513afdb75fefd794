using SchemaBench.Results;

namespace SchemaBench.Measuring;

/// <summary>
/// Times the designs that compete on one operation: all of them in <see cref="Laps"/>, and then those that came
/// close in a <see cref="CloseRace"/>. Designs are given by their place in the list.
/// </summary>
internal sealed class RivalTimes
{
    /// <summary>Once the laps have shown two designs to be this far apart, they tell enough.</summary>
    private const double FarApart = 1.5;

    private const int FewestRounds = 12;
    private const int FewestSamples = 6;
    private const int MostSamples = 30;

    private readonly IReadOnlyList<ITurnTaker> takers;
    private readonly Laps laps;
    private readonly Func<int, int, double> lapMargins;
    private readonly double[] usual;
    private readonly List<double>[] sent;
    private readonly Dictionary<(int, int), double> raceMargins = [];

    public RivalTimes(IReadOnlyList<ITurnTaker> takers, Laps laps)
    {
        (this.takers, this.laps, lapMargins) = (takers, laps, laps.Margins());
        usual = [.. takers.Select((_, design) => laps.Usual(design))];
        sent = [.. takers.Select((_, design) => laps.Of(design).ToList())];
    }

    public TimeRatio Ratio(int design, int other) => TimeRatio.Around(
        usual[design] / usual[other],
        raceMargins.TryGetValue((design, other), out var margin) ? margin : lapMargins(design, other));

    /// <summary>Races the designs of each question that the laps left open.</summary>
    /// <param name="questions">The pairs whose ratio matters.</param>
    /// <param name="budget">For all races together.</param>
    /// <param name="pause">Is called between the turns, a few times a second.</param>
    public async Task RaceAsync(IEnumerable<(int A, int B)> questions, TimeSpan budget, Func<Task> pause)
    {
        var open = questions.Where(pair => pair.A != pair.B && IsOpen(Ratio(pair.A, pair.B))).ToList();
        var groups = Groups(open);
        var clock = System.Diagnostics.Stopwatch.StartNew();
        foreach (var (done, group) in groups.Index())
        {
            var share = (budget - clock.Elapsed) / (groups.Count - done);
            if (ShortestRaceNs(group) <= share.TotalNanoseconds)
            {
                var own = open.Where(pair => group.Contains(pair.A))
                    .Select(pair => (group.IndexOf(pair.A), group.IndexOf(pair.B)));
                Adopt(group, await new CloseRace(group.ConvertAll(i => takers[i]), pause).RunAsync([.. own], share));
            }
        }
    }

    public TimeResult Result(int design)
    {
        var (times, rotation) = (sent[design], takers[design].Shape.Rotation);
        var size = Math.Max(laps.Of(design).Count / FewestSamples, (times.Count + MostSamples - 1) / MostSamples);
        if (rotation > 0 && times.Count >= FewestSamples * rotation)
        {
            size = Math.Max(1, size / rotation) * rotation;
        }

        return new TimeResult
        {
            MedianNs = Math.Round(usual[design]),
            MeanNs = Math.Round(times.Average()),
            SamplesNs =
                [.. times.Chunk(size).Where(all => all.Length == size).Select(all => Math.Round(all.Average()))],
            RequestsPerSample = size,
            FirstRequestsOnly = Math.Max(laps.Of(design).Count, times.Count - laps.Of(design).Count) is var reached
                && reached < rotation ? reached : null,
        };
    }

    private static bool IsOpen(TimeRatio ratio) => ratio is { Low: < FarApart, High: > 1 / FarApart };

    /// <summary>The designs that the pairs connect.</summary>
    private static List<List<int>> Groups(List<(int A, int B)> pairs)
    {
        var groups = new List<List<int>>();
        foreach (var (a, b) in pairs)
        {
            var touched = groups.FindAll(group => group.Contains(a) || group.Contains(b));
            groups.RemoveAll(touched.Contains);
            groups.Add([.. touched.SelectMany(group => group).Union([a, b]).Order()]);
        }

        return groups;
    }

    /// <summary>A race that saw fewer of the requests than the laps did would tell less.</summary>
    private double ShortestRaceNs(List<int> group)
    {
        var seen = Math.Min(takers[group[0]].Shape.Rotation, group.Min(design => laps.Of(design).Count));
        var rounds = Math.Max(FewestRounds, seen);
        return group.Select(design => takers[design].Shape)
            .Sum(shape => (shape.ReseedNs ?? 0) + (rounds * shape.CostNs()));
    }

    /// <summary>
    /// The race says how its designs stand to each other. Where they stand to the rest still comes from the laps,
    /// as the rest wasn't timed meanwhile.
    /// </summary>
    private void Adopt(List<int> group, PairedTimes race)
    {
        var (times, ratio) = race.Estimate();
        var shift = group.Count == takers.Count
            ? 1
            : Math.Exp(group.Select((design, i) => Math.Log(usual[design] / times[i])).Average());
        foreach (var (i, design) in group.Index())
        {
            usual[design] = times[i] * shift;
            sent[design].AddRange(race.Of(i));
            foreach (var (k, other) in group.Index())
            {
                raceMargins[(design, other)] = ratio(i, k).Margin();
            }
        }
    }
}
