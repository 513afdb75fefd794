namespace SchemaBench.Queries;

/// <summary>What a pipeline does with a top-level field of the rows that enter it, until it drops the field.</summary>
/// <param name="Paths">Those in the field that it reads or sets. To unwind the field is neither.</param>
/// <param name="Length">How many stages see the field.</param>
internal sealed record FieldReach(IReadOnlyList<string> Paths, int Length)
{
    /// <summary>Null if the field may reach the answer, or a stage that may read all of a row.</summary>
    public static FieldReach? Of(IEnumerable<Stage> stages, string field)
    {
        var paths = new List<string>();
        var length = 0;
        foreach (var stage in stages)
        {
            length++;
            if (stage.Name == "$unwind" && stage.Reads?.Contains(field) == true)
            {
                continue;
            }

            if (ReadBy(stage, field) is not { } read)
            {
                return null;
            }

            paths.AddRange(read.Where(path => path.IsWithin(field)));
            if (stage.Drops(field))
            {
                return new([.. paths.Distinct()], length);
            }

            paths.AddRange(stage.Writes?.Where(path => path.IsWithin(field)) ?? []);
        }

        return null;
    }

    private static IEnumerable<string>? ReadBy(Stage stage, string field)
    {
        if (stage.Name == "$facet")
        {
            var branches = stage.Pipelines.Select(branch => Of(branch.Stages, field)).ToList();
            return branches.Contains(null) ? null : branches.SelectMany(branch => branch!.Paths);
        }

        var isParameter = stage.Argument.IsParameter() && stage.Name is not ("$skip" or "$limit");
        return isParameter || Expressions.UnrepeatablePart(stage.Body) is not null ? null : stage.Reads;
    }
}
