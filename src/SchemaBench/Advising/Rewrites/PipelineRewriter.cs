using MongoDB.Bson;

namespace SchemaBench.Advising;

/// <summary>Applies the rules to one pipeline, in the combinations that are worth measuring.</summary>
/// <param name="design">The design that the read belongs to.</param>
/// <param name="collation">How the read compares text; null for byte by byte.</param>
/// <param name="facts">What is known of the server and the data.</param>
internal sealed class PipelineRewriter(DesignSpec design, BsonValue? collation, Facts facts)
{
    /// <summary>Far more than any pipeline needs. It ends two rules that undo each other.</summary>
    private const int MostChanges = 100;

    private const int MostStarts = 3;

    private static readonly PipelineRewrite[] Rules = [.. RewriteList.All.OfType<PipelineRewrite>()];

    /// <summary>Each differs from the original and from the others. The most promising comes first.</summary>
    public List<Draft> Drafts(Query original)
    {
        var together = Offered(Offer.TogetherAndAlone);
        var simple = Exhaust(new(original, []));
        var starts = Offered(Offer.AsStart).SelectMany(rule => Changes(simple.Query, rule))
            .OrderByDescending(change => change.Promise)
            .Take(MostStarts)
            .Select(simple.After)
            .ToList();
        List<Draft> drafts =
        [
            .. starts.Take(1).Select(start => Exhaust(start, together)),
            Exhaust(simple, together),
            .. starts.Skip(1).Select(start => Exhaust(start, together)),
            .. starts.Take(1).Select(start => Exhaust(start)),
            .. Offered(Offer.Alone).Select(rule => Exhaust(simple, rule)).Where(draft => draft != simple),
            simple,
            .. together.Select(rule => Exhaust(simple, rule)),
            .. starts.Skip(1).Select(start => Exhaust(start)),
        ];
        return [.. drafts.Where(draft => draft.Query != original).DistinctBy(draft => draft.Query)];
    }

    /// <summary>The rules are asked once the pipeline is simplified, as that may remove an obstacle.</summary>
    public IEnumerable<Outcome> Refusals(Query original)
    {
        var simple = Exhaust(new(original, [])).Query;
        return Rules.SelectMany(rule => Outcomes(simple, rule)).Where(outcome => !outcome.IsChange);
    }

    private static PipelineRewrite[] Offered(Offer offer) => Array.FindAll(Rules, rule => rule.Offer == offer);

    /// <summary>Applies the first rule that fits, of those always offered and these, until none does.</summary>
    private Draft Exhaust(Draft draft, params PipelineRewrite[] more)
    {
        PipelineRewrite[] rules = [.. Offered(Offer.Always), .. more];
        while (draft.Changes.Count < MostChanges
            && rules.SelectMany(rule => Changes(draft.Query, rule)).FirstOrDefault() is { } change)
        {
            draft = draft.After(change);
        }

        return draft;
    }

    private IEnumerable<Outcome> Changes(Query query, PipelineRewrite rule) =>
        Outcomes(query, rule).Where(outcome => outcome.IsChange);

    /// <summary>Tries the rule at each stage, and inside each join.</summary>
    private IEnumerable<Outcome> Outcomes(Query query, PipelineRewrite rule)
    {
        for (var at = 0; at < query.Stages.Length; at++)
        {
            var data = new Premises(design, collation, facts);
            if (rule.At(query, at, data) is { } outcome)
            {
                yield return Supported(outcome with { Rule = rule.Id, Assumptions = data.Assumed });
            }

            if (query.JoinAt(at) is not { } join)
            {
                continue;
            }

            foreach (var inside in Outcomes(Query.Inside(join), rule))
            {
                var whole = inside.Query is { } inner ? query.Splice(at, 1, join.WithStages(inner.Stages)) : null;
                yield return Supported(inside with { Query = whole });
            }
        }
    }

    /// <summary>A change that the server is too old for becomes a refusal, so no rule checks the version.</summary>
    private Outcome Supported(Outcome outcome) =>
        outcome.Query is { } query && facts.WhyUnsupported(query.Pipeline) is { } reason
            ? new(reason) { Rule = outcome.Rule }
            : outcome;
}
