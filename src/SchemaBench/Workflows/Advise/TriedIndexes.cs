using SchemaBench.Advising;
using SchemaBench.Queries;
using SchemaBench.Results;

namespace SchemaBench.Workflows;

/// <summary>Keeps a finding from suggesting an index that the search has just turned down.</summary>
internal static class TriedIndexes
{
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
