using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>A field of a collection's documents, which an assumption can be about.</summary>
/// <param name="Collection">Where it is stored.</param>
/// <param name="Path">Empty for a whole document.</param>
internal record StoredField(string Collection, string Path)
{
    /// <summary>What the documents go through first, such as the <c>$unwind</c> of a list that holds it.</summary>
    public IReadOnlyList<Stage> Stages { get; init; } = [];

    public sealed override string ToString() => $"{Collection}.{Path}";
}
