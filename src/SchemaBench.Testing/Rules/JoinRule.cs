using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Testing;

/// <summary>
/// A join that scans the other collection. A plan tells nothing of a <c>$graphLookup</c>, of a join inside another, or
/// of one that no row reached, so the look-up of a single row is explained as well.
/// </summary>
internal static class JoinRule
{
    public static IEnumerable<Finding> Check(Access access, Explainer explainer) => access.Stages
        .Where(stage => stage.Name is "$lookup" or "$graphLookup" or "EQ_LOOKUP")
        .SelectMany(stage => Check(stage, access.AsWritten(stage), new(explainer, access.Query.Collation)));

    private static List<Finding> Check(PlanStage stage, Stage join, Probe probe)
    {
        var inner = join.Pipelines.SelectMany(pipeline => pipeline.AllStages).SelectMany(probe.Check).ToList();
        if (stage.Fields.Number("collectionScans") > 0
            || stage.Fields.Text("strategy") is "NestedLoopJoin" or "HashJoin")
        {
            List<Finding> causes = [.. probe.Check(join), .. inner];
            return causes.Exists(cause => cause.Rule == RuleNames.LookupScan) ? causes : [Scans(join, null)];
        }

        if (stage.Indexes.Any() || join.OtherCollection is null)
        {
            return inner;
        }

        return join.ForeignField is null ? [NotRun(join), .. inner] : [.. probe.Check(join), .. inner];
    }

    private static Finding Scans(Stage join, string? index) => new(
        RuleNames.LookupScan,
        $"No index serves the {join.Name}, so the server scans all of {join.OtherCollection}.",
        index ?? "Join with localField and foreignField, and give the foreign field an index.");

    private static Finding NotRun(Stage join) => new(
        RuleNames.NothingChecked,
        $"The {join.Name} read nothing, as {join.OtherCollection} doesn't exist or no row reached it.",
        "Create that collection with its indexes before the call, and add test data that the join matches.");

    /// <summary>A join compares by the collation of the pipeline around it, not by the other collection's.</summary>
    private sealed record Probe(Explainer Explainer, BsonDocument? Collation)
    {
        public IEnumerable<Finding> Check(Stage join)
        {
            if (join is not { Name: "$lookup" or "$graphLookup", OtherCollection: BsonString from }
                || join.ForeignField is not { } field)
            {
                return [];
            }

            var access = new Access(Explainer.Explain(new MongoCommand(CommandKind.Find, from.Value)
            {
                Filter = new BsonDocument(field, "?"),
                Collation = Collation ?? new BsonDocument("locale", "simple"),
            }));

            // The other side may be a view with joins of its own.
            return access.ReadsNothing ? [NotRun(join)]
                : access.Plan.CollectionScan ? [Scans(join, IndexRemedy.For(access))]
                : JoinRule.Check(access, Explainer);
        }
    }
}
