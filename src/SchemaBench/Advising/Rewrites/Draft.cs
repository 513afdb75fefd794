using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>A pipeline, with the changes that have gone into it so far.</summary>
internal sealed record Draft(Query Query, IReadOnlyList<Outcome> Changes)
{
    public bool AssumesNothing => Changes.All(change => change.Assumptions.Count == 0);

    public Draft After(Outcome change)
    {
        var changed = change.Query!;
        return new(changed with { Stages = [.. Normaliser.Normalise(changed.Pipeline).Stages] }, [.. Changes, change]);
    }
}
