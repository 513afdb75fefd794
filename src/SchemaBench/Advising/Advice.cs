using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>A design, and how it came about.</summary>
/// <param name="Reach">How far it goes.</param>
/// <param name="Design">The whole design.</param>
/// <param name="Steps">The ideas that were taken, in order.</param>
/// <param name="Uses">Which operation uses which of the new indexes.</param>
internal sealed record Advice(Reach Reach, DesignSpec Design, IReadOnlyList<Idea> Steps, IReadOnlyList<IndexUse> Uses)
{
    /// <summary>How often its extended writes were made to overlap; null if that wasn't tested.</summary>
    public int? Overlaps { get; init; }

    public IEnumerable<SchemaChange> SchemaChanges => Steps.Select(step => step.Schema).OfType<SchemaChange>();

    public List<IUpkeep> Upkeeps => [.. SchemaChanges.SelectMany(change => change.Upkeeps)];

    /// <summary>Its design as it is printed, with each query's limits above it.</summary>
    public DesignSpec Annotated => Design with
    {
        Operations = Design.Operations.ToDictionary(
            own => own.Key, own => own.Value with { Comments = LimitsOf(own.Key) }),
    };

    public List<Idea> StepsOf(string operation) => [.. Steps.Where(step => step.Operation == operation)];

    public List<string> LimitsOf(string operation) =>
        [.. StepsOf(operation).SelectMany(step => step.Schema?.Limits ?? [])];

    /// <summary>Those of its steps and of its new indexes.</summary>
    public List<Assumption> AssumptionsOf(string operation) => Assumption.Strongest(
    [
        .. StepsOf(operation).SelectMany(step => step.Assumptions),
        .. Uses.Where(use => use.Operation == operation).Select(use => use.Assumption).OfType<Assumption>(),
    ]);

    /// <summary>Whether one of its steps or indexes is meant to make the operation faster.</summary>
    public bool IsFor(string operation) =>
        Uses.Any(use => use.Operation == operation)
        || Steps.Any(step => step.Operation == operation && step.Rules.Count > 0);
}

/// <summary>A new index in an operation's plan.</summary>
/// <param name="Operation">The operation's name.</param>
/// <param name="Index">The index.</param>
/// <param name="Assumption">What must hold for the index to leave the answer as it is; null for nothing.</param>
internal sealed record IndexUse(string Operation, IndexSpec Index, Assumption? Assumption);
