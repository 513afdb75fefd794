namespace SchemaBench.Advising;

/// <summary>The changes of schema that may speed up a read.</summary>
internal static class SchemaPatterns
{
    private const int MostChanges = 5;

    /// <summary>
    /// For the read's code in the design, the most promising first. A change's checks and its backfill are for a
    /// database of this design.
    /// </summary>
    public static IEnumerable<SchemaChange> For(OperationSpec read, DesignSpec design, StudySpec study)
    {
        var start = new PatternInput(read, design, study);
        return Together(start, TotalInDocument.For)
            .Concat(TotalInDocument.For(start))
            .Concat(Together(start, ComputedPattern.For))
            .Concat(ComputedPattern.For(start))
            .Concat(Together(start, ExtendedReference.WithoutJoin))
            .Concat(ExtendedReference.For(start))
            .Take(MostChanges);
    }

    /// <summary>One change for all the places where a pattern fits, if there are several.</summary>
    private static IEnumerable<SchemaChange> Together(
        PatternInput input, Func<PatternInput, IEnumerable<SchemaChange>> pattern)
    {
        var steps = new List<SchemaChange>();
        while (steps.Count < MostChanges && pattern(input).FirstOrDefault() is { } step)
        {
            steps.Add(step);
            input = input with { Design = step.Design };
        }

        if (steps.Count > 1)
        {
            yield return new(
                input.Design,
                string.Join(' ', steps.Select(step => step.Reason)),
                [.. steps.SelectMany(step => step.Assumptions).Distinct()],
                [.. steps.SelectMany(step => step.Backfill)],
                [.. steps.SelectMany(step => step.NewNames)],
                string.Join(' ', steps.Select(step => step.Upkeep)));
        }
    }
}
