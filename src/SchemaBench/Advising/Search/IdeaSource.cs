using SchemaBench.Inputs;

namespace SchemaBench.Advising;

/// <summary>A design to try, with the steps that lead to it. For indexes alone there are none.</summary>
internal sealed record Idea(DesignSpec Design, IReadOnlyList<AdviceStep> Steps)
{
    /// <summary>The same design with the indexes that were found for it.</summary>
    public DesignSpec Indexed { get; set; } = Design;

    public int Size => Steps.Sum(step => step.Reasons.Count + step.Assumptions.Count) + Indexed.AllIndexes().Count();

    public string Describe() => Steps.Count > 0
        ? string.Join(' ', Steps.SelectMany(step => step.Reasons))
        : string.Join(" with ", Indexed.IndexesBeyond(Design));
}

/// <summary>Gives the ideas for an operation whose assumptions hold on the data.</summary>
internal sealed class IdeaSource(Lab lab, IdeaChecker checker, Action<string, string, string> turnDown)
{
    /// <param name="design">The best so far.</param>
    /// <param name="operation">Its name.</param>
    /// <param name="reach">The kind of idea.</param>
    public async Task<List<Idea>> ForAsync(DesignSpec design, string operation, Reach reach)
    {
        if (reach == Reach.Indexes || lab.IsWrite(operation))
        {
            return reach == Reach.Indexes ? [new(design, [])] : [];
        }

        bool Holds(Assumption assumption)
        {
            var example = checker.CounterExampleAsync(assumption, design).GetAwaiter().GetResult();
            if (example is not null)
            {
                turnDown(operation, $"A change that relies on this: {assumption.Text}", example);
            }

            return example is null;
        }

        return await Task.Run(() => reach == Reach.Queries
            ? Rewrites(design, operation, Holds).ToList()
            : [.. Schemas(design, operation).Where(idea => idea.Steps[0].Assumptions.All(Holds))]);
    }

    private IEnumerable<Idea> Rewrites(DesignSpec design, string operation, Func<Assumption, bool> holds) =>
        from rewritten in Rewriter.Candidates(
            Plain(design, operation), design, new(new(7, 0), each => holds(each) ? null : "that is false"), [])
        select new Idea(
            design.With(operation, rewritten.Code), [new(operation, rewritten.Reasons, rewritten.Assumptions)]);

    /// <summary>A rewrite may hide what a pattern looks for, so the starting query is tried too.</summary>
    private IEnumerable<Idea> Schemas(DesignSpec design, string operation) =>
        from code in new[] { Plain(design, operation), Plain(lab.Start, operation) }.DistinctBy(code => $"{code}")
        let read = lab.Study.Operations.Single(each => each.Name == operation)
        from change in SchemaPatterns.For(read, design.With(operation, code), lab.Study, new(new(7, 0), _ => null), [])
        let step = new AdviceStep(operation, [change.Reason], change.Assumptions)
        {
            Backfill = change.Backfill,
            NewNames = change.NewNames,
            Upkeep = change.Upkeep,
            StartsAgain = $"{code}" == $"{Plain(lab.Start, operation)}",
        }
        select new Idea(change.Design, [step]);

    /// <summary>A script that only puts commands together counts as those commands.</summary>
    private OperationCode Plain(DesignSpec design, string operation)
    {
        var code = design.Operations[operation];
        if (code.Script is null)
        {
            return code;
        }

        var names = design.Collections.Select(collection => collection.Name).ToList();
        var runner = new ScriptRunner(operation, code.Script, names, lab.Study.Now ?? StudySpec.UsualNow);
        var templates = code.Commands.Select(command => new CommandTemplate(command)).ToList();
        var sendsThem = !code.Script.Branches && lab.Requests(operation, int.MaxValue).Cast<FileRequest>()
            .All(request => runner.Plan(request) is { } plan
                && plan.SelectMany(batch => batch).SequenceEqual(templates.Select(each => each.Bind(request.Params))));
        return sendsThem ? new OperationCode(code.Commands) : code;
    }
}
