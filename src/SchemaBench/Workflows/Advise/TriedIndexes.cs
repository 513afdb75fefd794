using SchemaBench.Advising;
using SchemaBench.Queries;
using SchemaBench.Results;

namespace SchemaBench.Workflows;

/// <summary>Keeps the findings of the fresh run from contradicting what the search knows of an index.</summary>
internal static class TriedIndexes
{
    /// <summary>An index that the upkeep needs is not unused, though the study may never use it.</summary>
    public static void Defend(StudyResult study, IReadOnlyList<Advice> found)
    {
        foreach (var advice in found)
        {
            var needed = advice.SchemaChanges.SelectMany(change => change.NeededIndexes).ToList();
            study.Designs.Find(design => design.Name == AdviceFiles.NameOf(advice, found))?.Findings
                .RemoveAll(finding => finding.Unused is { } index && needed.Exists(index.Serves));
        }
    }

    /// <summary>No finding suggests an index that the search has just turned down.</summary>
    public static void Withdraw(StudyResult study, Rejections rejections)
    {
        foreach (var item in study.Cases)
        {
            for (var i = 0; i < item.Findings.Count; i++)
            {
                item.Findings[i] = Withdrawn(item.Findings[i], index => rejections.WhyNot(item.Operation, index));
            }
        }
    }

    private static Finding Withdrawn(Finding finding, Func<IndexSpec, string?> whyNot) =>
        finding.Indexes.Select(whyNot).FirstOrDefault(why => why is not null) is { } because
            ? finding with { Indexes = [], Remedy = $"The usual index for this was tried and turned down. {because}" }
            : finding;
}
