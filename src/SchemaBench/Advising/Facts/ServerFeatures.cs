using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>The operators and forms that advice may use and that MongoDB 4.2 lacks.</summary>
internal static class ServerFeatures
{
    private static readonly (Version Since, string[] Operators)[] Added =
    [
        (new(4, 4), ["$unionWith", "$isNumber", "$replaceOne", "$replaceAll", "$bsonSize"]),
        (new(5, 0), ["$dateAdd", "$dateSubtract", "$dateDiff", "$dateTrunc", "$setWindowFields", "$getField"]),
        (new(5, 2), ["$top", "$topN", "$bottom", "$bottomN", "$firstN", "$lastN", "$minN", "$maxN", "$sortArray"]),
        (new(7, 0), ["$median", "$percentile"]),
    ];

    /// <summary>Those that the pipeline uses, each with the first version that has it.</summary>
    public static IEnumerable<(string Feature, Version Since)> UsedBy(Pipeline pipeline)
    {
        foreach (var (since, operators) in Added)
        {
            foreach (var name in operators.Where(name => pipeline.Body.Mentions(name)))
            {
                yield return (name, since);
            }
        }

        foreach (var stage in pipeline.AllStages)
        {
            if (stage.Name == "$lookup" && stage.Fields.Contains("localField") && stage.Fields.Contains("pipeline"))
            {
                yield return ("a $lookup with both localField and a pipeline", new(5, 0));
            }

            if (stage.Accumulators.Any(field => field.Value.AsCall().Name == "$count"))
            {
                yield return ("$count in a $group", new(5, 0));
            }

            if ((stage.IsSet || stage.Name is "$project" or "$replaceWith") && stage.Body.Mentions("$first", "$last"))
            {
                yield return ("$first or $last of an array", new(4, 4));
            }
        }
    }
}
