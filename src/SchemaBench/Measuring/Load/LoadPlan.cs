namespace SchemaBench.Measuring;

/// <summary>
/// What load to put on each design: scheduled rates, a search for the highest rate, or a closed loop.
/// </summary>
internal sealed record LoadPlan
{
    public const int DefaultWorkers = 20;

    /// <summary>For each step, the requests a second by operation. Empty for a closed loop.</summary>
    public IReadOnlyList<IReadOnlyDictionary<string, double>> Steps { get; init; } = [];

    /// <summary>Of all steps together, or of one trial of the search.</summary>
    public TimeSpan Duration { get; init; }

    public int Workers { get; init; } = DefaultWorkers;

    /// <summary>How many writes whose order may matter run at once, of all operations together.</summary>
    public int Writers { get; init; } = 1;

    public TimeSpan WarmUp { get; init; } = TimeSpan.FromSeconds(2);

    /// <summary>The operation to search on. The first step's other rates run beside it.</summary>
    public (string Operation, TimeSpan P99)? FindMax { get; init; }

    /// <summary>Run for each operation in turn.</summary>
    public ClosedLoop? Closed { get; init; }

    public IEnumerable<string> NamedOperations =>
        Steps.SelectMany(step => step.Keys).Concat(FindMax is var (name, _) ? [name] : []).Distinct();

    /// <summary>The workload's cases that this plan loads.</summary>
    public Workload Select(Workload workload)
    {
        var known = workload.Cases.Select(item => item.Operation.Name).Distinct().ToList();
        if (NamedOperations.FirstOrDefault(name => !known.Contains(name)) is { } unknown)
        {
            throw new InputException(
                workload.AllCases.Any(item => item.Operation.Name == unknown)
                    ? $"The load names '{unknown}', which --operation or --design leaves out. Select it too."
                    : Names.Unknown("operation", unknown, known));
        }

        var selected = workload.Where(item => Closed is not null || NamedOperations.Contains(item.Operation.Name));
        var prepared = selected.Cases
            .Where(item => item.Handler.Prepare is not null)
            .Select(item => item.Operation)
            .ToHashSet();
        var loadable = selected.Where(item => !prepared.Contains(item.Operation));
        if (prepared.Count > 0 && (Closed is null || loadable.Cases.Count == 0))
        {
            throw new InputException(
                $"'{prepared.First().Name}' needs preparing before each request, so it can't be put under load. "
                    + "Time it with `run`.");
        }

        return loadable;
    }
}
