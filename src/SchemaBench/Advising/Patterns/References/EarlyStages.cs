using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>The stages after a join, split into those that could run before it on a copy, and the others.</summary>
/// <param name="Early">Filters, sorts and paging.</param>
/// <param name="Late">The others, in their order.</param>
internal sealed record EarlyStages(List<Stage> Early, List<Stage> Late)
{
    public static EarlyStages After(ReferenceJoin join)
    {
        var (early, passed) = (new List<Stage>(), new List<Stage>());
        foreach (var stage in join.After)
        {
            if (stage.Name is "$lookup" or "$unwind" or "$set" or "$addFields" && !FieldUse.Changes(stage, join.As))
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

        return new(early, [.. passed, .. join.After.Skip(early.Count + passed.Count)]);
    }

    private static bool MayGoFirst(Stage stage, List<Stage> passed, string joined) => stage.Name switch
    {
        "$match" or "$sort" => stage is { Argument.IsBsonDocument: true, Reads: { } paths }
            && Terms.IsRepeatable(stage.Body)
            && !paths.Contains(joined)
            && !paths.Any(path => passed.Exists(other => FieldUse.Changes(other, path))),
        "$skip" or "$limit" => !passed.Exists(other => other.Name == "$unwind"),
        _ => false,
    };
}
