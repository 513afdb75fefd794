using SchemaBench.Queries;
using SchemaBench.Results;

namespace SchemaBench.Reports;

/// <summary>Marks the counts of keys and documents that are only bounds, and says what is known beyond them.</summary>
internal static class BoundNotes
{
    public const string Upper =
        "Each shard is counted up to the limit, but the router stops asking once it has enough rows.";

    public static string Mark(MeanWork work) => (work.IsLowerBound, work.IsUpperBound) switch
    {
        (true, true) => "≈",
        (true, false) => "≥",
        (false, true) => "≤",
        _ => "",
    };

    /// <summary>For the cases of one table. Designs of which the same is true share a note.</summary>
    public static IEnumerable<string> Of(IEnumerable<CaseResult> cases) =>
        from item in cases
        let work = item.UsualWork()
        where work is not null && Mark(work) != ""
        group item.Design by (Mark: Mark(work), Text: Describe(work, item.Joins)) into alike
        select $"{alike.Key.Mark} {string.Join(", ", alike)}: {alike.Key.Text}";

    private static string Describe(MeanWork work, List<JoinResult> joins)
    {
        string?[] sentences =
        [
            work.IsLowerBound ? "The server doesn't count all that a join examines." : null,
            .. joins.Select(Describe),
            work.IsUpperBound ? Upper : null,
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    private static string Describe(JoinResult join) => join switch
    {
        { CollectionScans: > 0 } =>
            $"It scans {join.Collection}, reading up to {Units.Count(join.DocsScanned)} documents.",
        { Indexes: [_, ..] used } => $"It reads {join.Collection} through {string.Join(" and ", used)}.",
        { CollectionScans: 0 } => $"It doesn't scan {join.Collection}.",
        _ => $"Whether it scans {join.Collection} is not known.",
    };
}
