namespace SchemaBench.Advising;

/// <summary>The changes of schema that may speed up a read.</summary>
internal static class SchemaPatterns
{
    /// <summary>The most places in one read that a pattern is tried at.</summary>
    private const int MostPlaces = 4;

    /// <summary>The most promising first.</summary>
    public static IReadOnlyList<ISchemaPattern> All { get; } =
    [
        new TotalInDocument(),
        new ComputedSummary(),
        new ExtendedReference(),
        new CopyThenJoin(),
    ];

    /// <summary>
    /// The changes for the read's code in the design that the server can run, and whose assumptions hold. A change's
    /// checks are for a database of this design.
    /// </summary>
    public static List<SchemaChange> For(
        OperationSpec read, DesignSpec design, StudySpec study, Facts facts, ICollection<Declined> declined)
    {
        var changes = new List<SchemaChange>();
        foreach (var pattern in All)
        {
            var input = new PatternInput(read, design, study, facts);
            var own = SoundChanges(pattern, input).Take(MostPlaces).ToList();
            if (own.Count > 1 && Together(pattern, own[0], input) is { } together)
            {
                own.Insert(0, together);
            }

            changes.AddRange(own.Select(change => change with { Patterns = [pattern.Id] }));
            var misses = input.Reasons.Select(reason => new Declined(pattern.Id, reason)).Except(declined).ToList();
            misses.ForEach(declined.Add);
        }

        return changes;
    }

    private static IEnumerable<SchemaChange> SoundChanges(ISchemaPattern pattern, PatternInput input)
    {
        foreach (var change in input.IsOneRead ? pattern.Changes(input) : [])
        {
            if (WhyUnsound(change, input.Facts) is { } reason)
            {
                input.Decline(reason);
            }
            else
            {
                yield return change;
            }
        }
    }

    private static string? WhyUnsound(SchemaChange change, Facts facts)
    {
        foreach (var upkeep in change.Upkeeps)
        {
            if (facts.WhyUnsupported(upkeep.Derivation) is { } lack)
            {
                return lack;
            }
        }

        foreach (var assumption in change.Assumptions)
        {
            if (facts.WhyFalse(assumption) is { } why)
            {
                return $"it assumes \"{assumption.Text.TrimEnd('.')}\", and {why}";
            }
        }

        return null;
    }

    /// <summary>One change for all the places where the pattern fits; null if no other fits after the first.</summary>
    private static SchemaChange? Together(ISchemaPattern pattern, SchemaChange first, PatternInput input)
    {
        var all = first;
        for (var more = 0; more < MostPlaces; more++)
        {
            // An input of its own, as a reason to decline would be about a query that the user never wrote.
            var after = new PatternInput(input.Read, all.Design, input.Study, input.Facts);
            if (SoundChanges(pattern, after).FirstOrDefault() is not { } next)
            {
                break;
            }

            all = all.Then(next);
        }

        return all == first ? null : all;
    }
}
