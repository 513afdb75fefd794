using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench;

/// <summary>Keeps a pipeline inside its own database, by allowing only known stages on known collections.</summary>
internal static class PipelineGuard
{
    private static readonly string[] Stages =
    [
        "$addFields", "$bucket", "$bucketAuto", "$count", "$densify", "$documents", "$facet", "$fill", "$geoNear",
        "$graphLookup", "$group", "$limit", "$lookup", "$match", "$merge", "$out", "$project", "$redact",
        "$replaceRoot", "$replaceWith", "$sample", "$set", "$setWindowFields", "$skip", "$sort", "$sortByCount",
        "$unionWith", "$unset", "$unwind",
    ];

    public static bool IsStage(string? name) => Stages.Contains(name);

    /// <summary>Each problem, with the number of the outer stage that has it.</summary>
    /// <param name="pipeline">The stages.</param>
    /// <param name="kind">What the names are called in a message.</param>
    /// <param name="names">What a stage may read or write.</param>
    /// <param name="mayWrite">Whether <c>$out</c> and <c>$merge</c> are allowed.</param>
    public static IEnumerable<(string Problem, int Stage)> Problems(
        Pipeline pipeline,
        string kind,
        IReadOnlyList<string> names,
        bool mayWrite) =>
        pipeline.Stages.SelectMany(
            (stage, number) => Problems(stage, kind, names, mayWrite).Select(problem => (problem, number)));

    private static IEnumerable<string> Problems(Stage stage, string kind, IReadOnlyList<string> names, bool mayWrite)
    {
        if (stage.Name == "")
        {
            return ["A stage is a document with one field, such as { $match: … }."];
        }

        var name = stage.Name;
        if (!Stages.Contains(name) || (!mayWrite && stage.IsOutput))
        {
            return [Stages.Contains(name) ? $"{name} can't be used here." : Names.Unknown("stage", name, Stages)];
        }

        var problems = new List<string>();
        var target = stage.OtherCollection;
        var isSpelledOut = name is not ("$lookup" or "$graphLookup" or "$facet") || stage.Argument.IsBsonDocument;
        var staysInDatabase = target is null || (target is BsonString && !stage.Fields.Contains("db"));
        if (!isSpelledOut || !staysInDatabase)
        {
            problems.Add($"{name} may only name a collection of the design's own database, as plain text.");
        }

        if (target is BsonString collection && !names.Contains(collection.Value))
        {
            problems.Add(Names.Unknown(kind, collection.Value, names));
        }

        foreach (var inner in stage.PipelineFields)
        {
            if (inner.Value is BsonArray stages)
            {
                var found = Problems(new Pipeline(stages), kind, names, mayWrite: false);
                problems.AddRange(found.Select(each => each.Problem));
            }
            else
            {
                problems.Add($"The pipeline in {name} must be spelled out as an array.");
            }
        }

        return problems;
    }
}
