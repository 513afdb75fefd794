using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>
/// Before: lookup, unwind, sort by the match, limit.  After: sort by a copy of what the query filters and sorts by,
/// limit, lookup, unwind. It copies less than the extended reference, and fits where whole matches are needed.
/// Sound if the key finds one document at most, and the copy holds all that the moved stages read of it.
/// </summary>
internal sealed class CopyThenJoin : ISchemaPattern
{
    public string Id => "copy-then-join";

    public IEnumerable<SchemaChange> Changes(PatternInput input) =>
        ReferenceCopy.JoinsIn(input).Select(join => At(join, input)).OfType<SchemaChange>();

    private static SchemaChange? At(Join join, PatternInput input)
    {
        var early = EarlyStages.After(join, input.Stages).PathsIn(join);
        if (early.Count == 0 || join.StagesAfterKey.Length > 0)
        {
            return null;
        }

        // If the copy would hold all that the query uses, the extended reference does without the join.
        var all = FieldReach.Of(input.Stages[join.End..], join.As)?.Paths;
        if (all is not null && !ReferenceCopy.FieldsAt(all, join).Except(ReferenceCopy.FieldsAt(early, join)).Any())
        {
            return null;
        }

        if (ReferenceCopy.Of(join, early, input) is not { } copy)
        {
            return null;
        }

        Stage[] hide = copy.Name == join.As ? [] : [new("$unset", copy.Name)];
        return copy.Change([.. hide, .. input.Stages[join.Start..join.End]], "joins only the rows that it keeps");
    }
}
