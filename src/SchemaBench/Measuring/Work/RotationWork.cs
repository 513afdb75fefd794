using SchemaBench.Queries;
using SchemaBench.Results;

namespace SchemaBench.Measuring;

/// <summary>Adds up the work of a case's requests, and keeps the commands of the first and of the worst.</summary>
internal sealed class RotationWork
{
    private readonly List<WorkResult> all = [];
    private RequestWork? first;
    private RequestWork? worst;

    public MeanWork Mean => MeanWork.Of(all);

    public void Add(RequestWork request)
    {
        static double Badness(RequestWork each) => MeanWork.Of(each.Work with { BytesReceived = 0 }).Effort();

        all.Add(request.Work);
        first ??= request;
        worst = worst is null || Badness(request) > Badness(worst) ? request : worst;
    }

    public void WriteTo(CaseResult result, ServerInfo server)
    {
        if (first is null || worst is null)
        {
            return;
        }

        (result.Work, result.WorkMean, result.WorkMax) = (all[0], Mean, WorkResult.Max(all));
        result.WorkRequests = all.Count;
        result.StockPlan = server.EmbeddedEngine ? StockPlan.Difference(first.Plans.Concat(worst.Plans)) : null;
        result.Commands.AddRange(first.Commands);
        result.WorstCommands.AddRange(ReferenceEquals(first, worst) ? [] : worst.Commands);
        result.Findings.AddRange(RequestFindings.Of(worst.Sent));
    }
}
