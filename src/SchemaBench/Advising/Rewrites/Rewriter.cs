using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>Finds other ways to ask what a read asks. The answers are the same but for the order of fields.</summary>
internal static class Rewriter
{
    private const int MostCandidates = 8;

    /// <summary>The most promising first.</summary>
    /// <param name="code">A read.</param>
    /// <param name="design">The design that it belongs to.</param>
    /// <param name="facts">What is known of the server and the data.</param>
    /// <param name="declined">It gets one reason for each rule that nearly applied and is in no candidate.</param>
    public static IReadOnlyList<Rewritten> Candidates(
        OperationCode code, DesignSpec design, Facts facts, ICollection<Declined> declined)
    {
        var refusals = new List<Outcome>();
        var candidates = code switch
        {
            { Script: { } script } => OfScript(script, design, facts, refusals),
            { Commands: [var command] } => OfCommand(command, design, facts, refusals),
            _ => [],
        };
        var used = candidates.SelectMany(candidate => candidate.Rules).ToHashSet();
        foreach (var refusal in refusals.Where(each => !used.Contains(each.Rule)).DistinctBy(each => each.Rule))
        {
            declined.Add(new(refusal.Rule, refusal.Reason));
        }

        return candidates;
    }

    private static List<Rewritten> OfCommand(
        MongoCommand command, DesignSpec design, Facts facts, List<Outcome> refusals)
    {
        if (Rewritable.Read(command) is not { } query)
        {
            return [];
        }

        var collation = Rewritable.CollationOf(command, design);
        List<Draft> DraftsWhere(Func<Assumption, string?> whyFalse) =>
            new PipelineRewriter(design, collation, new(facts.Server, whyFalse)).Drafts(query);

        if (Rewritable.Obstacle(command, design) is { } obstacle)
        {
            var barred = DraftsWhere(_ => null).SelectMany(draft => draft.Changes);
            refusals.AddRange(barred.Select(change => new Outcome(obstacle) { Rule = change.Rule }));
            return [];
        }

        var rewriter = new PipelineRewriter(design, collation, facts);
        var drafts = rewriter.Drafts(query).Take(MostCandidates).ToList();
        refusals.AddRange(rewriter.Refusals(query));

        // Whoever can't vouch for their data still gets a candidate, if there is one that is right for any.
        if (!drafts.Exists(draft => draft.AssumesNothing) && DraftsWhere(_ => "that is unknown") is [var safe, ..])
        {
            drafts = [.. drafts.Where(draft => draft.Query != safe.Query).Take(MostCandidates - 1), safe];
        }

        return drafts.ConvertAll(draft => Result(new([Rewritable.Write(draft.Query, command)]), draft.Changes));
    }

    private static List<Rewritten> OfScript(ShellScript script, DesignSpec design, Facts facts, List<Outcome> refusals)
    {
        var collation = design.Collections.Select(collection => collection.Options.Document("collation"))
            .FirstOrDefault(each => each is not null);
        var changes = new List<Outcome>();
        OperationCode? code = null;
        foreach (var rule in RewriteList.All.OfType<ScriptRewrite>())
        {
            var data = new Premises(design, collation, facts);
            while (rule.In(code?.Script ?? script, data) is { } outcome)
            {
                if (outcome.Script is null)
                {
                    refusals.Add(outcome with { Rule = rule.Id });
                    break;
                }

                changes.Add(outcome with { Rule = rule.Id, Assumptions = data.Assumed });
                code = Read(outcome.Script, script, design);
            }
        }

        return code is null ? [] : [Result(code, changes)];
    }

    private static OperationCode Read(string text, ShellScript original, DesignSpec design)
    {
        var parameters = new SyntaxTree(text).Nodes.Select(SyntaxTree.MemberName).OfType<string>();
        var scope = new CommandScope([.. design.Collections.Select(each => each.Name)], [.. parameters], _ => { });
        return new ScriptReader(original.Place, (_, _) => { }).ReadOperation(text, scope);
    }

    private static Rewritten Result(OperationCode code, IReadOnlyList<Outcome> changes) => new(
        code,
        [.. changes.Select(change => change.Rule).Distinct()],
        [.. changes.Select(change => change.Reason).Distinct()],
        [.. changes.SelectMany(change => change.Assumptions).Distinct()]);
}
