namespace SchemaBench.Queries;

internal static class CoveredRule
{
    public static Finding? Check(Plan plan)
    {
        if (plan is not { Indexes.Count: > 0, DocsExamined: null or 0, IsLowerBound: false, IsCutShort: false }
            || plan.Stages.Any(ReadsDocuments))
        {
            return null;
        }

        var indexes = string.Join(", ", plan.Indexes);
        return new Finding("covered", $"Covered: {indexes} answers it without reading a document.");
    }

    private static bool ReadsDocuments(PlanStage stage) =>
        stage.Name is "FETCH" or "COLLSCAN" or "EQ_LOOKUP"
        || stage.Name.StartsWith("EXPRESS", StringComparison.Ordinal);
}
