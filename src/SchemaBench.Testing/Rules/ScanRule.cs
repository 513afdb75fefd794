using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Testing;

/// <summary>A query that goes through a whole collection to find a part of it. One with no filter wants all.</summary>
internal static class ScanRule
{
    private const string NoIndexHelps =
        "Test a stored field for a value, a range or a prefix, outside $expr and negations, and index that field.";

    public static Finding? Check(Access access) =>
        access.Stages.FirstOrDefault(stage => stage.IsCollectionScan) is { } scan
            ? OfCollection(access, scan)
            : OfIndex(access);

    private static Finding? OfCollection(Access access, PlanStage scan)
    {
        if (scan.Fields.Document("filter") is { ElementCount: > 0 } || FiltersUnpacked(access))
        {
            return new(
                RuleNames.CollectionScan,
                $"No index serves the filter, so the server scans all of {access.Collection}.",
                IndexRemedy.For(access) ?? NoIndexHelps);
        }

        var filtersLater = access.Stages.Any(stage => IsFilter(access, stage) && Access.GetsEveryRow(stage));
        return filtersLater && access.Unpacking is null
            ? new(
                RuleNames.CollectionScan,
                $"The filter comes too late in the pipeline, so the server scans all of {access.Collection}.",
                "Start the pipeline with a $match (Where in LINQ) on a stored field that has an index.")
            : null;
    }

    /// <summary>A query that loses its index often falls back on one that only gives its order.</summary>
    private static Finding? OfIndex(Access access)
    {
        foreach (var scan in access.Stages.Where(stage => stage.Name == "IXSCAN" && !HoldsAPart(stage)))
        {
            var bounds = scan.Fields.Document("indexBounds")?.Values.FirstOrDefault() as BsonArray ?? [];
            var remedy = bounds.Select(range => range.ToString()).ToList() switch
            {
                ["[MinKey, MaxKey]" or "[MaxKey, MinKey]"] => IndexRemedy.For(access),
                var ranges when ranges.Exists(range => range is "[\"\", {})" or "({}, \"\"]") && HasPattern(access) =>
                    "Start the pattern with ^ and fixed text, and keep it case-sensitive. To ignore case, compare "
                    + "whole values with a collation, or store them in lower case.",
                _ => null,
            };
            if (remedy is not null)
            {
                return new(
                    RuleNames.CollectionScan,
                    $"The index {scan.Fields.Text("indexName")} doesn't narrow the filter down, so the server goes "
                    + $"through all of {access.Collection} in its order.",
                    remedy);
            }
        }

        return null;
    }

    /// <summary>The server moves a filter on a join's unwound rows into the join.</summary>
    private static bool IsFilter(Access access, PlanStage stage) =>
        stage.Name is "$match" or "MATCH"
        || (stage.Argument.Contains("unwinding")
            && HasMatch(new(stage.Name, stage.Argument))
            && !HasMatch(access.AsWritten(stage)));

    private static bool HasMatch(Stage join) => join.Fields.Documents("pipeline").Any(part => part.Contains("$match"));

    private static bool HoldsAPart(PlanStage scan) => scan.Fields.Flag("isPartial") || scan.Fields.Flag("isSparse");

    private static bool HasPattern(Access access) =>
        Filters.Leaves(access.Query.Filter)
            .Any(test => test.Operator == "$regex" || test.Value.IsBsonRegularExpression);

    private static bool FiltersUnpacked(Access access) =>
        access.Unpacking is { } stage
        && (stage.Argument.Document("eventFilter") ?? stage.Fields.Document("eventFilter")) is { ElementCount: > 0 };
}
