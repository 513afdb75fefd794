using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>
/// Before: lookup, unwind, sort by the match, limit.  After: sort, limit, on a field in which each document keeps
/// the few fields that the query uses of its match.
/// Sound if the key finds one document at most, and nothing else of the match bears on the answer.
/// </summary>
internal sealed class ExtendedReference : ISchemaPattern
{
    public string Id => "extended-reference";

    /// <summary>A copy gains the most where the query filters or sorts by it.</summary>
    public IEnumerable<SchemaChange> Changes(PatternInput input) => ReferenceCopy.JoinsIn(input)
        .OrderByDescending(join => EarlyStages.After(join, input.Stages).PathsIn(join).Count > 0)
        .Select(join => At(join, input))
        .OfType<SchemaChange>();

    private static SchemaChange? At(Join join, PatternInput input)
    {
        var paths = FieldReach.Of(input.Stages[join.End..], join.As)?.Paths;
        var givesWholeMatch = join.StagesAfterKey.Length == 0;
        if (givesWholeMatch && paths is null)
        {
            return input.Decline($"the whole match in {join.From} may reach the answer");
        }

        // A join that the query doesn't use needs no copy to go.
        if ((givesWholeMatch && paths is []) || ReferenceCopy.Of(join, paths ?? [], input) is not { } copy)
        {
            return null;
        }

        Stage[] underJoinsName = copy.Name == join.As
            ? []
            : [new("$set", Expressions.Doc(join.As, "$" + copy.Name)), new("$unset", copy.Name)];
        return copy.Change(underJoinsName, "needs no join");
    }
}
