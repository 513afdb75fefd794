using SchemaBench.Queries;
namespace SchemaBench.Advising.Rewrites;

/// <summary>A pipeline, with the rewrites that have gone into it so far.</summary>
internal sealed record Draft(Query Query, string[] Reasons, Assumption[] Assumptions)
{
    public string[] Rules { get; init; } = [];

    /// <summary>Far more than any pipeline needs. It ends two rewrites that undo each other.</summary>
    private const int MostSteps = 100;

    /// <summary>The result of each single use of the rewrite, the most promising first.</summary>
    public IEnumerable<Draft> Branches(IRewrite rewrite, Func<Premises> premises) =>
        Steps(Query, rewrite, premises).OrderByDescending(made => made.Step.Promise).Select(After);

    /// <summary>Applies the first of the rewrites that fits, again and again until none does.</summary>
    public Draft Exhaust(IRewrite[] rewrites, Func<Premises> premises)
    {
        var draft = this;
        for (var steps = 0; steps < MostSteps; steps++)
        {
            var query = draft.Query;
            if (rewrites.SelectMany(rewrite => Steps(query, rewrite, premises)).Take(1).ToList() is not [var made])
            {
                break;
            }

            draft = draft.After(made);
        }

        return draft;
    }

    /// <summary>At each stage, and inside each join.</summary>
    private static IEnumerable<(Step Step, Premises Data)> Steps(Query query, IRewrite rewrite, Func<Premises> premises)
    {
        for (var at = 0; at < query.Stages.Length; at++)
        {
            var data = premises();
            if (rewrite.At(query, at, data) is { } step)
            {
                var id = System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName(rewrite.GetType().Name);
                yield return (step with { Rule = id }, data);
            }

            if (Join.Find(query, at) is { } join)
            {
                foreach (var (inner, assumed) in Steps(join.Inside, rewrite, premises))
                {
                    yield return (inner with { Query = query.Splice(at, 1, join.With(inner.Query.Stages)) }, assumed);
                }
            }
        }
    }

    private Draft After((Step Step, Premises Data) made) => new(
        made.Step.Query, [.. Reasons.Union([made.Step.Reason])], [.. Assumptions.Union(made.Data.Assumed)])
    {
        Rules = [.. Rules.Union([made.Step.Rule])],
    };
}
