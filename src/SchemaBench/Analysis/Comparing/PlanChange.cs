using SchemaBench.Queries;
using SchemaBench.Results;

namespace SchemaBench.Analysis;

/// <summary>A command that both sides sent, and that the server ran in another way. Each plan is a tree.</summary>
internal sealed record PlanChange(string Command, string Old, string New)
{
    /// <summary>Of a case's first request, and of the one that did the most work.</summary>
    public static List<PlanChange> Between(ComparedCase old, ComparedCase now) =>
    [
        .. Between(old.Commands, now.Commands).Concat(Between(old.WorstCommands, now.WorstCommands))
            .DistinctBy(change => (PlanTree.WithoutCounts(change.Old), PlanTree.WithoutCounts(change.New))),
    ];

    private static IEnumerable<PlanChange> Between(
        IReadOnlyList<CommandResult> old, IReadOnlyList<CommandResult> now) =>
        from before in old
        join after in now on before.Text equals after.Text
        where before.Plan is not null && after.Plan is not null
            && PlanTree.WithoutCounts(before.Plan) != PlanTree.WithoutCounts(after.Plan)
        select new PlanChange(after.Text, before.Plan!, after.Plan!);
}
