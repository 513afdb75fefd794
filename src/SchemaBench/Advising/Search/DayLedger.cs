using SchemaBench.Results;

namespace SchemaBench.Advising;

/// <summary>Weighs what a change saves against what it costs, over a day of the whole workload.</summary>
internal sealed class DayLedger(Lab lab, WorkCounter counter, Racer racer, AdviceLimits limits)
{
    /// <summary>The part of the whole day that a change of schema must save.</summary>
    private const double LeastShare = 0.1;

    /// <summary>A change of schema must also save this much in a request, or the next in a day.</summary>
    private const double NoticedInARequestNs = 5e6;

    private const double NoticedInADayNs = 60e9;

    /// <summary>With less work, in documents, a noticeable time is the machine's or the network's.</summary>
    private const double NoticedCost = 1000;

    /// <summary>
    /// In nanoseconds. An operation without <c>perDay</c> counts once. Null if it fails, as its price is then unknown.
    /// </summary>
    public async Task<double?> DayOfAsync(DesignSpec design, string operation) =>
        (lab.Spec(operation).PerDay ?? 1) * await racer.FirstLookAsync(design, operation);

    /// <summary>The time of each operation whose price is known.</summary>
    public async Task<Dictionary<string, double>> DayOfAsync(DesignSpec design)
    {
        var day = new Dictionary<string, double>();
        foreach (var operation in lab.Operations)
        {
            if (await DayOfAsync(design, operation) is { } ns)
            {
                day[operation] = ns;
            }
        }

        return day;
    }

    /// <summary>Null if it is worth an application's while to change its writes for the gain; else why not.</summary>
    /// <param name="design">Before the change.</param>
    /// <param name="operation">What the change is for.</param>
    /// <param name="gain">How many times as fast that would be; infinite to ask whether any gain could do.</param>
    public async Task<string?> TooSmallForASchemaAsync(DesignSpec design, string operation, double gain)
    {
        var day = await DayOfAsync(design);
        var part = 1 - (1 / gain);
        var (inARequest, inADay) = (part * await racer.FirstLookAsync(design, operation), part * day[operation]);
        var saves = double.IsFinite(gain) ? "saves about" : "could save at most";
        if (inARequest < NoticedInARequestNs && inADay < NoticedInADayNs)
        {
            return $"It {saves} {Units.Time(inARequest)} a request, which is too little to change a schema for.";
        }

        var work = await counter.OfAsync(design, operation);
        if (inADay < NoticedInADayNs && work is { IsComplete: true, Cost: < NoticedCost })
        {
            return "The query does too little work to change a schema for.";
        }

        var share = inADay / day.Values.Sum();
        return share < LeastShare
            ? $"It {saves} {Math.Ceiling(share * 100)}% of the day, which is too little to change a schema for."
            : null;
    }

    /// <summary>Null unless one of the operations loses more than the user allows; then a sentence on that.</summary>
    public async Task<string?> ExcessAsync(DesignSpec design, IEnumerable<string> operations)
    {
        foreach (var operation in operations)
        {
            if (limits.LeastGain(lab.IsWrite(operation)) is not { } least)
            {
                continue;
            }

            if (await racer.GainAsync(lab.Start, design, operation, least) is not { } gain)
            {
                return GivenUp(operation);
            }

            var doesMoreWork = await racer.DoesMoreWorkAsync(lab.Start, design, operation);
            if (limits.Excess(operation, lab.IsWrite(operation), gain, doesMoreWork) is { } excess)
            {
                return $"With it, {excess}";
            }
        }

        return null;
    }

    /// <summary>Null if the day is faster with every figure at the worse end of its interval; else why not.</summary>
    /// <param name="old">Before the change.</param>
    /// <param name="idea">The change.</param>
    /// <param name="gain">How many times as fast its operation has become.</param>
    /// <param name="others">The other operations that it may slow down or speed up.</param>
    public async Task<string?> LossAsync(DesignSpec old, Idea idea, TimeRatio gain, IReadOnlyList<string> others)
    {
        var day = await DayOfAsync(old);
        var saved = day[idea.Operation] * (1 - (1 / gain.Low));
        var (cost, slower) = (0.0, new List<string>());
        foreach (var other in others.Where(day.ContainsKey))
        {
            double Cost(double ratio) => day[other] * ((1 / ratio) - 1);
            bool IsSettled(TimeRatio own) => Cost(own.Low) < saved / others.Count || Cost(own.High) > saved;

            if (await racer.GainAsync(old, idea.Design, other, IsSettled) is not { } change)
            {
                return GivenUp(other);
            }

            cost += Cost(change.Low);
            if (Cost(change.Low) >= saved / others.Count)
            {
                slower.Add($"{other} takes {change.Inverse().Describe()} as long");
            }
        }

        return cost < saved
            ? null
            : $"It saves {Units.Time(saved)} a day and may cost {Units.Time(cost)}: {string.Join(", ", slower)}.";
    }

    private static string GivenUp(string operation) => $"With it, {operation} fails or takes several times as long.";
}
