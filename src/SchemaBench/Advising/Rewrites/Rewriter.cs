using SchemaBench.Advising.Rewrites;

namespace SchemaBench.Advising;

/// <summary>Finds other ways to ask what a read asks. The answers are the same but for the order of fields.</summary>
internal static class Rewriter
{
    private const int MostCandidates = 8;

    private const int MostStarts = 3;

    /// <summary>They only take work away, so every candidate has them.</summary>
    private static readonly IRewrite[] Simplifying =
    [
        new UnusedJoin(),
        new UnusedStage(),
        new UnwindEarly(),
        new FilterEarly(),
        new FilterBeforeGroup(),
        new PlainJoin(),
        new ComputedDateFilter(),
        new DatePartToRange(),
        new PlainFilter(),
        new FilterBeforeUnwind(),
        new FirstInsteadOfPush(),
    ];

    /// <summary>They change the plan and may lose, so they are offered all together and each alone.</summary>
    private static readonly IRewrite[] Reshaping =
    [
        new FacetApart(),
        new ArrayOperators(),
        new FilterInsideJoin(),
        new TestInsideJoin(),
        new SortInsideJoin(),
        new LimitInsideJoin(),
        new TotalInsideJoin(),
        new FirstRowInsideJoin(),
        new FilteredJoinsFirst(),
        new GroupThenJoin(),
        new PageThenJoin(),
        new SortBeforeJoin(),
        new FirstOfEachGroup(),
    ];

    /// <summary>Each is at odds with one of <see cref="Reshaping"/>, so it is only offered alone.</summary>
    private static readonly IRewrite[] Rivals = [new TestAfterJoin(), new StagesBeforeFacet(), new TopInsteadOfSort()];

    /// <summary>The most promising first.</summary>
    /// <param name="code">A read.</param>
    /// <param name="design">The design that it belongs to.</param>
    /// <param name="facts">What is known of the server and the data.</param>
    /// <param name="declined">It gets the rules that nearly applied.</param>
    public static IEnumerable<Rewritten> Candidates(
        OperationCode code, DesignSpec design, Facts facts, ICollection<Declined> declined)
    {
        Func<Assumption, bool> holds = assumption => facts.WhyFalse(assumption) is null;
        if (code.Script is not null)
        {
            return QueryForEachRow.Rewrite(code.Script, design, new(design, null, holds)) is { } one ? [one] : [];
        }

        if (code.Commands is not [var command] || Rewritable.Read(command, design) is not { } query)
        {
            return [];
        }

        var (original, collation) = (new Draft(query, [], []), Rewritable.CollationOf(command, design));
        List<Draft> Drafts(Func<Assumption, bool> allowed) =>
        [
            .. Combinations(original, () => new(design, collation, allowed))
                .Prepend(original).DistinctBy(draft => draft.Query.ToString()).Skip(1),
        ];

        var drafts = Drafts(holds).Take(MostCandidates).ToList();
        if (drafts.TrueForAll(draft => draft.Assumptions.Length > 0) && Drafts(_ => false) is [var safe, ..])
        {
            drafts = [.. drafts.Where(draft => $"{draft.Query}" != $"{safe.Query}").Take(MostCandidates - 1), safe];
        }

        return drafts.Select(draft =>
            new Rewritten(new([Rewritable.Write(draft.Query, command)]), draft.Rules, draft.Reasons, draft.Assumptions));
    }

    private static IEnumerable<Draft> Combinations(Draft original, Func<Premises> premises)
    {
        Draft With(Draft draft, params IRewrite[] more) => draft.Exhaust([.. Simplifying, .. more], premises);

        var simple = With(original);
        var starts = simple.Branches(new StartFromFilteredSide(), premises).Take(MostStarts).ToList();
        return
        [
            .. starts.Take(1).Select(start => With(start, Reshaping)),
            With(simple, Reshaping),
            .. starts.Skip(1).Select(start => With(start, Reshaping)),
            .. starts.Take(1).Select(start => With(start)),
            .. Rivals.Select(rival => With(simple, rival)).Where(draft => draft != simple),
            simple,
            .. Reshaping.Select(rewrite => With(simple, rewrite)),
            .. starts.Skip(1).Select(start => With(start)),
        ];
    }
}
