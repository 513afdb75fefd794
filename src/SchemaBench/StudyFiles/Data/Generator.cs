using MongoDB.Bson;

namespace SchemaBench.StudyFiles;

/// <summary>Makes one value.</summary>
/// <param name="Make">Returns null to leave the field out.</param>
internal sealed record Generator(Func<Draw, BsonValue?> Make)
{
    /// <summary>The fields of the objects that it makes, alone or in an array; null if they aren't known.</summary>
    public IReadOnlyDictionary<string, Generator>? Fields { get; init; } = new Dictionary<string, Generator>();

    /// <summary>What it draws from, alone or in an array, if it is a <c>ref</c>.</summary>
    public FieldPath? Refers { get; init; }
}

/// <summary>What a generator may use.</summary>
/// <param name="Number">Of the record or the request, from 0.</param>
/// <param name="Random">A stream that belongs to this one field of it.</param>
/// <param name="Data">For references.</param>
internal readonly record struct Draw(long Number, SeededRandom Random, FileData Data);
