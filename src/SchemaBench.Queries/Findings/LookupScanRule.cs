using MongoDB.Bson;

namespace SchemaBench.Queries;

internal static class LookupScanRule
{
    public static Finding? Check(Plan plan, int least)
    {
        bool IsSmall(PlanStage stage) => (stage.DocsExamined ?? plan.DocsExamined) < least;

        var join = plan.Stages.FirstOrDefault(stage => !IsSmall(stage) && ScansToJoin(stage));
        if (join is null)
        {
            return null;
        }

        var from = join.Argument.Text("from") ?? join.Fields.Text("foreignCollection")?.Split('.', 2)[^1];
        var field = join.Fields.Text("foreignField") ?? new Stage(join.Name, join.Argument).ForeignField;
        var read = (join.DocsExamined ?? plan.DocsExamined) is { } docs
            ? $", reading {Units.Count(docs)} documents"
            : "";
        return PlanFindings.With(
            "lookup-scan",
            $"The $lookup scans {from ?? "the other collection"}{read}.",
            from is null || field is null ? null : IndexAdvisor.Suggest(from, LookUp(field, plan), []),
            "Join by equality on an indexed field, or embed what is looked up.");
    }

    /// <summary>A join compares by the collation of the pipeline around it.</summary>
    private static IndexableQuery LookUp(string field, Plan plan) =>
        new(new BsonDocument(field, 1), []) { Collation = IndexableQuery.Of(plan).Collation };

    private static bool ScansToJoin(PlanStage stage) =>
        stage.Fields.Number("collectionScans") > 0 || stage.Fields.Text("strategy") is "NestedLoopJoin" or "HashJoin";
}
