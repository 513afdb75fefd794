using SchemaBench.Queries;
using static SchemaBench.Advising.Rewrites.Syntax;

namespace SchemaBench.Advising.Rewrites;

/// <summary>Moves joins to behind a stage that thins out the rows, where nothing up to there needs them.</summary>
internal static class Postponing
{
    /// <summary>Null if no join can wait. Stages that only compute fields wait too.</summary>
    /// <param name="query">The whole pipeline.</param>
    /// <param name="end">The place just after the stage that thins out the rows.</param>
    /// <param name="canPass">Whether joins may move past a stage that is no join.</param>
    /// <param name="canWait">Whether the rows are the same if this join comes later.</param>
    public static (Query Query, string Joined)? Until(
        Query query, int end, Func<Stage, bool> canPass, Func<Join, bool> canWait)
    {
        List<Stage> needed = [], waiting = [];
        var (start, joined) = (end, new List<string>());
        var moved = (Query?)null;
        while (start > 0)
        {
            var join = Join.EndingAt(query, start);
            var unit = query.Stages[(join?.At ?? start - 1)..start];
            if (join is null && !unit[0].KeepsRows() && !canPass(unit[0]))
            {
                break;
            }

            var waits = needed.Count > 0 && unit.All(stage => needed.TrueForAll(stage.CanFollow))
                && (join is null ? unit[0].KeepsRows() : canWait(join));
            (waits ? waiting : needed).InsertRange(0, unit);
            start -= unit.Length;
            if (waits && join is not null)
            {
                joined.Insert(0, join.From);
                moved = query.Splice(start, end - start, [.. needed, .. waiting]);
            }
        }

        return moved is null ? null : (moved, Listed(joined));
    }
}
