namespace SchemaBench.Advising;

/// <summary>A collection, or a field of one, that a change of schema fills. It must not be in use already.</summary>
/// <param name="Collection">The collection's name.</param>
/// <param name="Field">A field at the top of its documents; null if the whole collection is new.</param>
internal sealed record NewName(string Collection, string? Field = null);
