using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Testing;

/// <summary>
/// A join that scans the other collection. A plan tells nothing of a <c>$graphLookup</c>, of a join inside another, or
/// of one that no row reached, so the look-up of a single row is explained as well.
/// </summary>
internal static class JoinRule
{
    public static IEnumerable<Finding> Check(Access access, Explainer explainer)
    {
        Finding? Probe(Stage join) => LookUpOne(join, access.Query.Collation, explainer);

        foreach (var stage in access.Stages.Where(stage => stage.Name is "$lookup" or "$graphLookup" or "EQ_LOOKUP"))
        {
            var join = AsWritten(stage);
            var scanned = stage.Fields.Number("collectionScans") > 0
                || stage.Fields.Text("strategy") is "NestedLoopJoin" or "HashJoin";
            var inner = join.Pipelines.SelectMany(pipeline => pipeline.AllStages)
                .Where(each => each is { Name: "$lookup" or "$graphLookup", ForeignField: not null });
            var findings = (scanned || !stage.Indexes.Any() ? inner.Prepend(join) : inner)
                .Select(Probe).OfType<Finding>().ToList();
            if (scanned && !findings.Exists(finding => finding.Rule == RuleNames.LookupScan))
            {
                findings = [Scans(join, null)];
            }
            else if (!scanned && !stage.Indexes.Any() && join is { ForeignField: null, OtherCollection: not null })
            {
                findings.Add(NotRun(join));
            }

            foreach (var finding in findings)
            {
                yield return finding;
            }
        }
    }

    /// <summary>The slot-based engine describes a join in words of its own.</summary>
    private static Stage AsWritten(PlanStage stage) => stage.Name != "EQ_LOOKUP"
        ? new(stage.Name, stage.Argument)
        : new("$lookup", new BsonDocument
        {
            ["from"] = stage.Fields.Text("foreignCollection")?.Split('.', 2)[^1] ?? "",
            ["foreignField"] = stage.Fields.Text("foreignField") ?? "",
        });

    private static Finding? LookUpOne(Stage join, BsonDocument? collation, Explainer explainer)
    {
        if (join is not { OtherCollection: BsonString from, ForeignField: { } field })
        {
            return null;
        }

        // A join compares by the collation of the pipeline around it, not by that of the other collection.
        var access = new Access(explainer.Explain(new MongoCommand(CommandKind.Find, from.Value)
        {
            Filter = new BsonDocument(field, "?"),
            Collation = collation ?? new BsonDocument("locale", "simple"),
        }));
        return access.ReadsNothing ? NotRun(join)
            : access.Plan.CollectionScan ? Scans(join, IndexRemedy.For(access))
            : null;
    }

    private static Finding Scans(Stage join, string? index) => new(
        RuleNames.LookupScan,
        $"No index serves the {join.Name}, so the server scans all of {join.OtherCollection}.",
        index ?? "Join with localField and foreignField, and give the foreign field an index.");

    private static Finding NotRun(Stage join) => new(
        RuleNames.NothingChecked,
        $"The {join.Name} read nothing, as {join.OtherCollection} doesn't exist or no row reached it.",
        "Create that collection with its indexes before the call, and add test data that the join matches.");
}
