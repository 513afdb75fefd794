namespace SchemaBench.Queries;

/// <summary>The commands of one request, with their plans.</summary>
internal sealed record RequestWork(IReadOnlyList<SentCommand> Sent, long BytesReceived)
{
    private const int MostCommandsShown = 8;
    private const int MostItemsShown = 4;

    public IEnumerable<Plan> Plans => Sent.SelectMany(command => command.Plans ?? []);

    public WorkResult Work => new()
    {
        KeysExamined = Total(plan => plan.KeysExamined),
        DocsExamined = Total(plan => plan.SteadyDocsExamined),
        RoundTrips = Sent.Count,
        BytesReceived = BytesReceived,
        IsLowerBound = Plans.Any(plan => plan.IsLowerBound),
        IsUpperBound = Plans.Any(plan => plan.IsUpperBound),
        Shards = Plans.Max(plan => plan.Shards),
    };

    public IEnumerable<CommandResult> Commands => Sent
        .Where(command => !command.IsOfCursor)
        .GroupBy(command => (command.Body[0], QueryShape.Of(command.Body)))
        .Take(MostCommandsShown)
        .Select(repeats => Describe(repeats.First(), repeats.Count()));

    private static CommandResult Describe(SentCommand command, int count)
    {
        var plan = command.Plans?.FirstOrDefault();
        return new CommandResult
        {
            Text = ShellWriter.Indented(command.Body, MostItemsShown),
            Count = count,
            Plan = plan is null ? null : PlanTree.Draw(plan),
            CollectionScan = plan?.CollectionScan,
            BlockingSort = plan?.BlockingSort,
            Indexes = plan?.Indexes ?? [],
            Shards = plan?.Shards,
            IsRecounted = plan?.Shards is null ? null : command.Plans!.Exists(each => each.IsRecounted),
        };
    }

    private long? Total(Func<Plan, long?> count) =>
        Sent.Any(command => command.Plans is null || command.Plans.Exists(plan => count(plan) is null))
            ? null
            : Plans.Sum(count);
}
