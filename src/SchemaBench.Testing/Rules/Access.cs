using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Testing;

/// <summary>How a plan reads its own collection, apart from those that it unites with.</summary>
internal sealed record Access(Plan Plan)
{
    /// <summary>Whether the planner's part is known to be good, which leaves the pipeline's stages to check.</summary>
    public bool IsPlannedWell { get; init; }

    /// <summary>From the last to the first.</summary>
    public IEnumerable<PlanStage> Stages =>
        UpTo(Plan.Root).Where(stage => !IsPlannedWell || stage.Name.StartsWith('$'));

    public bool ReadsNothing => Stages.Any(stage => stage.Name == "EOF");

    /// <summary>The stage that turns the buckets of a time series into documents.</summary>
    public PlanStage? Unpacking =>
        UpTo(Plan.Root).FirstOrDefault(stage => stage.Name is "$_internalUnpackBucket" or "UNPACK_TS_BUCKET");

    /// <summary>Where an index would be created: under a view, but not on the buckets of a time series.</summary>
    public string Collection => (Plan.Namespace?.Split('.', 2)[^1] ?? "").Replace("system.buckets.", "");

    /// <summary>The planner sees the fields of a time series' buckets, but indexes name the documents' own.</summary>
    public IndexableQuery Query =>
        Unpacking is not null && Plan.Command is { } command ? IndexableQuery.Of(command) : IndexableQuery.Of(Plan);

    /// <summary>A join as the command has it, since a plan rewrites it. One in a view is only in the plan.</summary>
    public Stage AsWritten(PlanStage join)
    {
        var planned = join.Name != "EQ_LOOKUP"
            ? new Stage(join.Name, join.Argument)
            : new Stage("$lookup", new BsonDocument
            {
                ["from"] = join.Fields.Text("foreignCollection")?.Split('.', 2)[^1] ?? "",
                ["foreignField"] = join.Fields.Text("foreignField") ?? "",
                ["as"] = join.Fields.Text("asField") ?? "",
            });
        var written = Plan.Command?.Pipeline.AllStages
            .Where(stage => stage.Name == planned.Name && stage.Fields.Text("as") == planned.Fields.Text("as"))
            .Where(stage => stage.OtherCollection is null || stage.OtherCollection == planned.OtherCollection);
        return written?.ToList() is [var only] ? only : planned;
    }

    /// <summary>A stage and all that lead to it from the plan's own collection.</summary>
    public static IEnumerable<PlanStage> UpTo(PlanStage stage) =>
        stage.Inputs.Take(stage.Name == "$unionWith" ? 1 : int.MaxValue).SelectMany(UpTo).Prepend(stage);

    /// <summary>Whether the rows that reach a stage are still as many as the documents that were found.</summary>
    public static bool GetsEveryRow(PlanStage stage) => !UpTo(stage).Skip(1).Any(input => input.Name is
        "GROUP" or "$group" or "$bucketAuto" or "LIMIT" or "$limit" or "$sample" or "$sampleFromRandomCursor"
        || TopSortRule.IsLimitedSort(input));
}
