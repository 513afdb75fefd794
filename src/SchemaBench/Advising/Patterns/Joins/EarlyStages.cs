using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>The stages after a join, split into those that could run before it on a copy, and the others.</summary>
/// <param name="Early">Filters, sorts and paging.</param>
/// <param name="Late">The others, in their order.</param>
internal sealed record EarlyStages(List<Stage> Early, List<Stage> Late)
{
    public static EarlyStages After(Join join, Stage[] stages)
    {
        var (early, passed) = (new List<Stage>(), new List<Stage>());
        foreach (var stage in stages[join.End..])
        {
            if ((stage.IsSet || stage.Name is "$lookup" or "$unwind") && stage.Preserves(join.As))
            {
                passed.Add(stage);
            }
            else if (MayGoFirst(stage, passed, join.As))
            {
                early.Add(stage);
            }
            else
            {
                break;
            }
        }

        return new(early, [.. passed, .. stages.Skip(join.End + early.Count + passed.Count)]);
    }

    /// <summary>Whether it is a <c>$match</c> or a <c>$sort</c> that goes only by the paths that it names.</summary>
    public static bool IsFilterOrSort(Stage stage) =>
        stage is { Name: "$match" or "$sort", Argument.IsBsonDocument: true, Reads: not null }
        && Expressions.UnrepeatablePart(stage.Body) is null
        && !stage.Body.Mentions("$comment");

    /// <summary>What the early stages read of the join's match.</summary>
    public List<string> PathsIn(Join join) =>
        [.. Early.SelectMany(stage => stage.Reads!).Where(path => path.IsWithin(join.As))];

    private static bool MayGoFirst(Stage stage, List<Stage> passed, string joined)
    {
        if (stage.Name is "$skip" or "$limit")
        {
            return !passed.Exists(other => other.Name == "$unwind");
        }

        return IsFilterOrSort(stage)
            && stage.Reads!.All(path => path != joined && passed.TrueForAll(other => other.Preserves(path)));
    }
}
