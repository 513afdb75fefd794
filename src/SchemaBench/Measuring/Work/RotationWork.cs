using SchemaBench.Queries;
using SchemaBench.Results;

namespace SchemaBench.Measuring;

/// <summary>Adds up the work of a case's requests, and keeps the commands of the first and of the worst.</summary>
internal sealed class RotationWork
{
    private readonly List<WorkResult> all = [];
    private readonly List<RequestWork> joining = [];
    private readonly HashSet<(string Collection, string Index)> planned = [];
    private RequestWork? first;
    private RequestWork? worst;

    public MeanWork Mean => MeanWork.Of(all);

    public void Add(RequestWork request)
    {
        static double Badness(RequestWork each) => MeanWork.Of(each.Work with { BytesReceived = 0 }).Effort();

        all.Add(request.Work);
        first ??= request;
        worst = worst is null || Badness(request) > Badness(worst) ? request : worst;
        if (all[^1].IsLowerBound && joining.Count < JoinMeter.MostRequests)
        {
            joining.Add(request);
        }

        // A join's plan names its index but not its collection, so it counts for each that the query reads.
        planned.UnionWith(
            from plan in request.Plans
            from collection in plan.Command!.Pipeline.AllStages.Select(stage => $"{stage.OtherCollection}")
                .Append(plan.Command.Collection)
            from index in plan.Indexes
            select (collection, index));
    }

    /// <summary>Adds what the plans leave out about joins. Call it after <see cref="WriteTo"/>.</summary>
    public async Task AddJoinsAsync(CaseResult result, JoinMeter meter)
    {
        result.Joins.AddRange(await meter.MeasureAsync(joining));
        foreach (var join in result.Joins)
        {
            result.PlannedIndexes.UnionWith((join.Indexes ?? []).Select(index => (join.Collection, index)));

            // The plan shows the scan where the shard that joins has the collection to itself.
            if (LookupScanRule.Check(join, joining.SelectMany(request => request.Plans)) is { } finding
                && !result.Findings.Exists(known => known.Rule == finding.Rule
                    && known.Indexes.Any(index => index.Collection == join.Collection)))
            {
                result.Findings.Add(finding);
            }
        }
    }

    public void WriteTo(CaseResult result, ServerInfo server)
    {
        if (first is null || worst is null)
        {
            return;
        }

        (result.Work, result.WorkMean, result.WorkMax) = (all[0], Mean, WorkResult.Max(all));
        result.WorkRequests = all.Count;
        result.PlannedIndexes.UnionWith(planned);
        result.SlowPlans.AddRange(worst.Plans.Where(IsSlow).DistinctBy(plan => plan.Shape));
        result.StockPlan = server.EmbeddedEngine ? StockPlan.Difference(first.Plans.Concat(worst.Plans)) : null;
        result.Commands.AddRange(first.Commands);
        result.WorstCommands.AddRange(ReferenceEquals(first, worst) ? [] : worst.Commands);
        result.Findings.AddRange(RequestFindings.Of(worst.Sent));
    }

    /// <summary>A plan that is wasteful counts however little data the study has.</summary>
    private static bool IsSlow(Plan plan) =>
        plan.CollectionScan
        || plan.BlockingSort
        || new[] { plan.KeysExamined, plan.DocsExamined }.Max()
            >= Math.Min(PlanFindings.Matters, 10 * Math.Max(1, plan.Returned ?? 0));
}
