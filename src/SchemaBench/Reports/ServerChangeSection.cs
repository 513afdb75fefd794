using SchemaBench.Analysis;

namespace SchemaBench.Reports;

/// <summary>The servers behind a comparison and, where those differ, each answer and each plan that changed.</summary>
internal static class ServerChangeSection
{
    public static IEnumerable<Block> Servers(Comparison comparison)
    {
        if (comparison is not { BaseServer: { } old, NewServer: { } now })
        {
            yield break;
        }

        yield return old == now
            ? new Paragraph($"Both ran on {now.Describe()}.", IsAside: true)
            : new Paragraph($"Old: {old.Describe()}. New: {now.Describe()}.");
    }

    /// <param name="comparison">The comparison.</param>
    /// <param name="mostShown">How many answers, and how many plans, there is room for.</param>
    public static IEnumerable<Block> Changes(Comparison comparison, int mostShown)
    {
        if (comparison.BaseServer == comparison.NewServer)
        {
            return [];
        }

        var answers = comparison.Cases.Where(change => change.AnswerChange is not null)
            .Select(change => (Block[])[new Paragraph($"{change.Id}: {change.AnswerChange}")]);
        var plans =
            from change in comparison.Cases
            from plan in change.PlanChanges
            select (Block[])
                [new Paragraph($"{change.Id}:"), new Code(plan.Command), new CodeChange(plan.Old, plan.New)];
        return [.. Part("changed answers", [.. answers], mostShown), .. Part("changed plans", [.. plans], mostShown)];
    }

    private static Block[] Part(string title, List<Block[]> items, int mostShown) => items.Count == 0 ? [] :
    [
        new Heading(items.Count > mostShown ? $"{title} ({mostShown} of {items.Count})" : title, 3),
        .. items.Take(mostShown).SelectMany(blocks => blocks),
    ];
}
