using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Testing;

/// <summary>A query that sorts every match to keep the first few. One with no limit reads them all anyway.</summary>
internal static class TopSortRule
{
    public static Finding? Check(Access access)
    {
        var sort = access.Stages.FirstOrDefault(stage =>
            IsLimitedSort(stage) && Access.GetsEveryRow(stage) && !IsByRelevance(stage) && !FindsByUniqueKeys(stage));
        if (sort is null)
        {
            return null;
        }

        var index = access.Query.Sort.ElementCount > 0 ? IndexRemedy.For(access) : null;
        return new(
            RuleNames.BlockingSort,
            "No index gives the order, so the server sorts every match to return the first few.",
            index ?? "Sort by stored fields, straight after the filter, and give both one index.");
    }

    public static bool IsLimitedSort(PlanStage stage) =>
        stage.IsBlockingSort && (stage.Fields.Number("limitAmount") ?? stage.Argument.Number("limit")) > 0;

    /// <summary>No index can give the order of a text search.</summary>
    private static bool IsByRelevance(PlanStage sort) =>
        Access.UpTo(sort).Any(stage => stage.Name is "TEXT" or "TEXT_MATCH");

    /// <summary>Then there are no more matches than the query lists keys.</summary>
    private static bool FindsByUniqueKeys(PlanStage sort) =>
        Access.UpTo(sort).Where(stage => stage.Inputs.Count == 0).All(scan =>
            scan.Name == "IDHACK"
            || scan.Name.StartsWith("EXPRESS", StringComparison.Ordinal)
            || (scan.Fields.Flag("isUnique")
                && scan.Fields.Document("indexBounds")?.Values.SelectMany(BsonFields.Children).All(IsPoint) == true));

    /// <summary>Such as <c>[7, 7]</c>.</summary>
    private static bool IsPoint(BsonValue range) =>
        range is BsonString { Value: ['[', .. var ends, ']'] }
        && ends.Length > 2
        && ends[..((ends.Length / 2) - 1)] is var low
        && ends == $"{low}, {low}";
}
