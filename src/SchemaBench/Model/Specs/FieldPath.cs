using MongoDB.Bson;

namespace SchemaBench;

/// <summary>A dotted path into a data set, such as <c>books.editions.pages</c>.</summary>
internal sealed record FieldPath(string Set, string Path)
{
    public string[] Steps { get; } = Path.Split('.');

    public bool Equals(FieldPath? other) => (Set, Path) == (other?.Set, other?.Path);

    /// <summary>The values at the path, through any arrays on the way, less nulls.</summary>
    public static IEnumerable<BsonValue> Values(BsonValue? value, ReadOnlyMemory<string> steps) => value switch
    {
        null or BsonNull => [],
        BsonArray items => items.SelectMany(item => Values(item, steps)),
        _ when steps.IsEmpty => [value],
        BsonDocument document => Values(document.GetValue(steps.Span[0], null), steps[1..]),
        _ => [],
    };

    public override int GetHashCode() => HashCode.Combine(Set, Path);

    public override string ToString() => $"{Set}.{Path}";
}
