namespace SchemaBench.Advising;

/// <summary>The changes of schema that may speed up a read.</summary>
internal static class SchemaPatterns
{
    private const int MostChanges = 5;

    /// <summary>
    /// For the read's code in the design, the most promising first. A change's checks and its backfill are for a
    /// database of this design.
    /// </summary>
    public static List<SchemaChange> For(
        OperationSpec read, DesignSpec design, StudySpec study, Facts facts, ICollection<Declined> declined)
    {
        var start = new PatternInput(read, design, study);
        (string Id, IEnumerable<SchemaChange> Changes)[] patterns =
        [
            ("total-in-document", Together(start, TotalInDocument.For).Concat(TotalInDocument.For(start))),
            ("computed-summary", Together(start, ComputedPattern.For).Concat(ComputedPattern.For(start))),
            ("extended-reference", Together(start, ExtendedReference.WithoutJoin).Concat(ExtendedReference.For(start))),
        ];
        var sound = new List<SchemaChange>();
        foreach (var (id, change) in patterns.SelectMany(each => each.Changes, (each, change) => (each.Id, change)))
        {
            if (change.Assumptions.Select(facts.WhyFalse).FirstOrDefault(why => why is not null) is not { } reason)
            {
                sound.Add(change with { Patterns = [id] });
            }
            else if (!declined.Contains(new(id, reason)))
            {
                declined.Add(new(id, reason));
            }
        }

        return [.. sound.Take(MostChanges)];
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
                string.Join(' ', steps.Select(step => step.Upkeep)))
            {
                NeededIndexes = [.. steps.SelectMany(step => step.NeededIndexes).Distinct()],
            };
        }
    }
}
