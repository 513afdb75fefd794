using SchemaBench.Analysis;
using SchemaBench.Queries;
using SchemaBench.Results;

namespace SchemaBench.Reports;

/// <summary>The table of the designs that compete on one operation, and the notes under it.</summary>
internal static class RankingTable
{
    private const string StockPlanMark = "†";

    public static Table Build(Ranking ranking) => new Table(
        ["design", "answer", "median>", "speed-up>", "allocated>", "keys>", "documents>", "round trips>", "shards>"],
        [.. ranking.Cases.Select(item => Row(ranking, item))]).WithoutEmptyColumns();

    /// <summary>What went wrong, why a case was skipped, and what the marks in the table mean.</summary>
    public static Bullets Notes(Ranking ranking) => new([
        .. ranking.Cases.Where(item => item.Message is not null).Select(item => $"{item.Design}: {item.Message}"),
        .. ranking.Cases
            .Where(item => item.StockPlan is not null)
            .GroupBy(item => item.StockPlan, item => item.Design)
            .Select(designs => $"{StockPlanMark} {string.Join(", ", designs)}: {designs.Key}"),
    ]);

    private static string Examined(long? count, WorkResult? work) =>
        (count is not null && work!.IsLowerBound ? "≥" : "") + Units.Count(count);

    private static string[] Row(Ranking ranking, CaseResult item) =>
    [
        item.StockPlan is null ? item.Design : $"{item.Design} {StockPlanMark}",
        item.Status.ToString().ToLowerInvariant(),
        Ranking.IsIdle(item) && item.Time is not null ? "no work" : Units.Time(item.Time?.MedianNs),
        ranking.SpeedUp(item),
        Units.Bytes(item.AllocatedBytes),
        Examined(item.Work?.KeysExamined, item.Work),
        Examined(item.Work?.DocsExamined, item.Work),
        Units.Count(item.Work?.RoundTrips),
        Units.Count(item.Work?.Shards),
    ];
}
