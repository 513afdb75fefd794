using MongoDB.Bson;

namespace SchemaBench;

/// <summary>Equality as the server matches values: 1 equals 1.0, whatever their types.</summary>
internal sealed class SameValue : IEqualityComparer<BsonValue>
{
    public static SameValue Instance { get; } = new();

    /// <summary>Whether a range of the one's type can hold the other.</summary>
    public static bool AreComparable(BsonValue a, BsonValue b) =>
        a.BsonType == b.BsonType || (a.IsNumeric && b.IsNumeric);

    public bool Equals(BsonValue? x, BsonValue? y) => x?.CompareTo(y) == 0;

    public int GetHashCode(BsonValue value) => value.IsNumeric ? value.ToDouble().GetHashCode() : value.GetHashCode();
}
