using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>What a pipeline does with a top-level field of the rows that enter it.</summary>
/// <param name="Paths">Those in the field that it reads or sets. To unwind the field is neither.</param>
/// <param name="Length">How many stages see the field.</param>
internal sealed record FieldReach(IReadOnlyList<string> Paths, int Length)
{
    /// <summary>Null if the field may reach the answer, or a stage that reads whole rows.</summary>
    public static FieldReach? Of(IEnumerable<Stage> stages, string field)
    {
        var paths = new List<string>();
        foreach (var (i, stage) in stages.Index())
        {
            if (ReadBy(stage, field) is not { } read)
            {
                return null;
            }

            paths.AddRange(read.Where(path => Dotted.IsWithin(path, field)));
            if (Drops(stage, field))
            {
                return new([.. paths.Distinct()], i + 1);
            }

            paths.AddRange((stage.Writes ?? Enumerable.Empty<string>())
                .Where(path => Dotted.IsWithin(path, field) && (path != field || stage.Name != "$unwind")));
        }

        return null;
    }

    /// <summary>Whether a projection names what it keeps, and not what it leaves out.</summary>
    public static bool IsInclusion(BsonDocument projection) => projection.Any(field =>
        (field.Name != "_id" || projection.ElementCount == 1) && Keeps(field.Value));

    private static bool Keeps(BsonValue value) => value switch
    {
        BsonDocument nested when nested.FirstName() is "$slice" or "$meta" => false,
        BsonDocument nested when !nested.FirstName().StartsWith('$') => nested.Values.Any(Keeps),
        BsonJavaScript => false,
        _ => !(value.IsNumeric || value.IsBoolean) || value.ToBoolean(),
    };

    private static IEnumerable<string>? ReadBy(Stage stage, string field)
    {
        if (stage.Name == "$facet")
        {
            var branches = stage.Pipelines.Select(branch => Of(branch.Stages, field)).ToList();
            return branches.Contains(null) ? null : branches.SelectMany(branch => branch!.Paths);
        }

        var isUnknown = !Terms.IsRepeatable(stage.Body)
            || (stage is { Argument: BsonJavaScript, Name: not ("$skip" or "$limit") });
        return isUnknown ? null : stage.Reads?.Where(path => path != field || stage.Name != "$unwind");
    }

    private static bool Drops(Stage stage, string field) => stage.Name switch
    {
        "$group" or "$count" or "$sortByCount" or "$bucket" or "$bucketAuto" or "$replaceRoot" or "$replaceWith"
            or "$facet" => true,
        "$project" => IsInclusion(stage.Fields) || stage.Fields.GetValue(field, null) is BsonInt32 or BsonBoolean,
        "$unset" or "$lookup" => stage.Writes?.Contains(field) == true,

        // A document of plain fields would be merged into the old value.
        "$set" or "$addFields" => stage.Fields.GetValue(field, null) is { } value
            && (value is not BsonDocument nested || nested.FirstName().StartsWith('$')),
        _ => false,
    };
}
