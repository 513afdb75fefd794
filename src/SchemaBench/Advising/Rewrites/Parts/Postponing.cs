using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>Joins moved to behind a stage that thins out the rows, where nothing up to there needs them.</summary>
/// <param name="Moved">The new pipeline; null if no join can wait. Stages that only compute fields wait too.</param>
/// <param name="Collections">Those of the joins that wait.</param>
/// <param name="Obstacle">Why the last join that can't wait can't; null if there is no such join.</param>
internal sealed record Postponing(Query? Moved, IReadOnlyList<string> Collections, string? Obstacle)
{
    /// <param name="query">The whole pipeline.</param>
    /// <param name="end">The place just after the stage that thins out the rows.</param>
    /// <param name="canPass">Whether joins may move past a stage that isn't one to one.</param>
    /// <param name="whyNot">Why the rows would differ if this join came later; null if they wouldn't.</param>
    public static Postponing Until(Query query, int end, Func<Stage, bool> canPass, Func<Join, string?> whyNot)
    {
        var result = new Postponing(null, [], null);
        List<Stage> early = [], late = [];
        var start = end;
        while (start > 0)
        {
            var join = query.JoinEndingAt(start);
            var unit = query.Stages[(join?.Start ?? start - 1)..start];
            start -= unit.Length;
            if (join is null && !unit[0].IsOneToOne && !canPass(unit[0]))
            {
                break;
            }

            var dependent = early.Find(next => !Array.TrueForAll(unit, stage => stage.IsIndependentOf(next)));
            if (join is null || early.Count == 0)
            {
                var waits = early.Count > 0 && dependent is null && unit[0].IsOneToOne;
                (waits ? late : early).InsertRange(0, unit);
            }
            else if ((dependent is null ? whyNot(join) : Dependence(dependent, join)) is { } obstacle)
            {
                early.InsertRange(0, unit);
                result = result with { Obstacle = result.Obstacle ?? obstacle };
            }
            else
            {
                late.InsertRange(0, unit);
                var moved = query.Splice(start, end - start, [.. early, .. late]);
                result = result with { Moved = moved, Collections = [join.From, .. result.Collections] };
            }
        }

        return result;
    }

    private static string Dependence(Stage stage, Join join) =>
        stage.Reads?.FirstOrDefault(path => path.IsWithin(join.As)) is { } path
            ? $"the {stage.Name} reads {path}, which the join to {join.From} adds"
            : $"the {stage.Name} has to stay after the join to {join.From}";
}
