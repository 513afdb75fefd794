using MongoDB.Bson;

namespace SchemaBench.Inputs;

/// <summary>A place in a command where a value stands.</summary>
/// <param name="Use">What the value does there.</param>
/// <param name="Operator">The nearest one, such as <c>$gte</c>, or the name of a setting.</param>
/// <param name="Collection">Where <paramref name="Field"/> is.</param>
/// <param name="Field">The path that the value is compared with or stored at; empty if there is none.</param>
internal sealed record Slot(SlotUse Use, string Operator, string Collection = "", string Field = "");

internal enum SlotUse
{
    Compared,
    Stored,

    /// <summary>It is part of an expression.</summary>
    Computed,

    /// <summary>It says how to run the query, as a limit does, and is nobody's data.</summary>
    Setting,
}

/// <summary>The value that each of several requests has in one slot.</summary>
internal sealed record SlotValues(Slot Slot, IReadOnlyList<BsonValue> Values)
{
    public bool Varies => Values.Any(value => !value.Equals(Values[0]));
}
