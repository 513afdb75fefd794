using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>
/// Keeps a summary or some stored fields true. Its statements run in one transaction with the application's write.
/// Transactions conflict only where both change one document, so any two that bear on one value must do that.
/// </summary>
internal interface IUpkeep
{
    /// <summary>The name of the collection or the field that it keeps.</summary>
    string Name { get; }

    /// <summary>A sentence on how it does that.</summary>
    string Sentence { get; }

    /// <summary>What it adds to a database.</summary>
    IReadOnlyList<NewName> AddedNames { get; }

    /// <summary>The kinds of write that an application must extend.</summary>
    IReadOnlyList<Duty> Duties { get; }

    /// <summary>What works the stored values out. It uses all that the upkeep needs of the server.</summary>
    Pipeline Derivation { get; }

    /// <summary>What <c>apply.js</c> needs to fill and repair it, as <c>Shipping/Scripts/repair.js</c> says.</summary>
    BsonDocument Backfill { get; }

    /// <summary>Adds to a write what it needs, if anything. False if its documents can't be found again.</summary>
    bool Extend(SourceWrite write);
}

/// <summary>A collection, or a field of one, that a change of schema fills. It must not be in use already.</summary>
/// <param name="Collection">The collection's name.</param>
/// <param name="Field">A field at the top of its documents; null if the whole collection is new.</param>
internal sealed record NewName(string Collection, string? Field = null);
