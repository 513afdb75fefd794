using SchemaBench.Measuring;
using SchemaBench.Reports;
using SchemaBench.Results;
using SchemaBench.Servers;
using SchemaBench.Workflows;

namespace SchemaBench;

/// <summary>
/// The most work that a case may do, for a unit test. Counts are the same in every run, so such a test is not
/// flaky. A limit that is null is not checked.
/// </summary>
public sealed class Budget
{
    /// <summary>The most index keys that a request may examine, joins included.</summary>
    public long? KeysExamined { get; init; }

    /// <summary>The most documents that a request may examine, joins included.</summary>
    public long? DocsExamined { get; init; }

    /// <summary>The most commands that a request may send, with a cursor's further batches.</summary>
    public long? RoundTrips { get; init; }

    /// <summary>The most bytes that a request's replies may hold, uncompressed.</summary>
    public long? BytesReceived { get; init; }

    /// <summary>Whether the limits hold for every request of the rotation. By default, for the first only.</summary>
    public bool EveryRequest { get; init; }

    /// <summary>The size of the data. The default is the smallest.</summary>
    public Scale Scale { get; init; } = Scale.Smoke;

    /// <summary>
    /// The server. By default that in <c>SCHEMABENCH_URI</c>, or else one that is started for the call.
    /// </summary>
    public string? Uri { get; init; }

    /// <summary>Seeds the design, checks its answers, and compares its work with the limits.</summary>
    /// <param name="study">The study.</param>
    /// <param name="design">The name of a design.</param>
    /// <param name="operation">The name of an operation. Every value of its parameters is checked.</param>
    /// <param name="cancellationToken">Stops the check.</param>
    /// <exception cref="BudgetException">
    /// An answer is wrong, a request failed, or a count is over its limit.
    /// </exception>
    public async Task AssertAsync(
        Study study, string design, string operation, CancellationToken cancellationToken = default)
    {
        var selection = new Selection { Scale = Scale, Designs = [design], Operations = [operation] };
        var workloads = selection.Apply([study]);
        var options = new RunOptions { Server = new() { Uri = Uri ?? ServerOptions.UriFromEnvironment } };
        var result = await MeasuringWorkflow.RunAsync(workloads, options, null, _ => { }, cancellationToken);
        var breaches = result.Studies[0].Cases
            .SelectMany(item => Breaches(item).Select(text => $"{item.Design}/{item.Label()}: {text}"))
            .ToList();
        if (breaches.Count > 0)
        {
            throw new BudgetException(string.Join('\n', breaches));
        }
    }

    private IEnumerable<string> Breaches(CaseResult item)
    {
        if (item.Status != CaseStatus.Correct)
        {
            yield return item.Message ?? "";
            yield break;
        }

        var work = EveryRequest ? item.WorkMax : item.Work;
        (string Name, long? Limit, long? Seen)[] counts =
        [
            ("keys examined", KeysExamined, work?.KeysExamined),
            ("documents examined", DocsExamined, work?.DocsExamined),
            ("round trips", RoundTrips, work?.RoundTrips),
            ("bytes received", BytesReceived, work?.BytesReceived),
        ];
        var why = string.Concat(item.Findings.Select(finding => " " + FindingsSection.Line(finding)));
        foreach (var (name, limit, seen) in counts)
        {
            if (limit is not null && (seen is null || seen > limit))
            {
                var amount = seen is null ? "an unknown number of" : Units.Count(seen);
                yield return $"{amount} {name}, and the budget is {Units.Count(limit)}.{why}";
            }
        }
    }
}
