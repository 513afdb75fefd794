using MongoDB.Bson;

namespace SchemaBench.Inputs;

/// <summary>Generators that hold no value of the log or the dump: refs, and values that are made up.</summary>
internal sealed class DumpValues(DumpedDatabase database)
{
    private const long Year = 365 * 86_400_000L;

    /// <summary>Values of the same type that no document has yet, as a unique index needs them.</summary>
    public static GeneratorSpec Fresh(BsonValue like) => like switch
    {
        BsonString text => new HexSpec(Math.Clamp(text.Value.Length, 24, 10_000)),
        BsonInt32 => new SequenceSpec(1_500_000_000, 1),
        { IsNumeric: true } => new SequenceSpec(1L << 52, 1),
        BsonDateTime => new DateSpec(StudySpec.UsualNow - Year, StudySpec.UsualNow, "millisecond"),
        BsonBoolean => new BoolSpec(0.5),
        BsonNull => new ConstantSpec(BsonNull.Value),
        BsonBinaryData => new UuidSpec(),
        BsonArray { Count: 0 } => new ConstantSpec(new BsonArray()),
        BsonArray items => new ArraySpec(items.Count, items.Count, Fresh(items[0])),
        BsonDocument fields when IsPoint(fields) => new PointSpec(-180, 180, -90, 90),
        BsonDocument fields => Object(fields, field => Fresh(field.Value)),
        _ => new ObjectIdSpec(),
    };

    /// <summary>Without the fields whose names a generator can't have.</summary>
    public static ObjectSpec Object(IEnumerable<BsonElement> fields, Func<BsonElement, GeneratorSpec> generator) => new(
        fields.Where(field => field.Name is [not '$', ..] && !field.Name.Contains('.'))
            .ToDictionary(field => field.Name, generator));

    public static bool IsPoint(BsonValue value) =>
        value is BsonDocument fields && fields.Text("type") == "Point" && fields.Contains("coordinates");

    /// <summary>Null unless the collection's first records have the field.</summary>
    public RefSpec? Ref(string collection, string path) =>
        path != "" && database.Head(collection).Any(record =>
            path == "_id" || FieldPath.Values(record, path.Split('.')).Any())
            ? new(new(database.SetOf(collection), path), 0)
            : null;

    /// <summary>Whether a value that is stored there is, or holds, part of a unique key.</summary>
    public bool IsUnique(string collection, string path) =>
        database.Find(collection) is { } dumped
        && DumpedSettings.UniquePaths(dumped).Any(key => $"{key}.".StartsWith($"{path}.", StringComparison.Ordinal));

    /// <summary>A value like this one to store at the path: from the dump, unless it must be new.</summary>
    public GeneratorSpec ToStore(string collection, string path, BsonValue like) => like switch
    {
        BsonArray { Count: > 0 } items => new ArraySpec(items.Count, items.Count, ToStore(collection, path, items[0])),
        BsonArray => Fresh(like),
        _ when !IsUnique(collection, path) => Ref(collection, path) ?? Fresh(like),
        BsonDocument fields => Object(fields, field => ToStore(collection, $"{path}.{field.Name}", field.Value)),
        _ => Fresh(like is BsonNull or BsonBoolean ? ObjectId.Empty : like),
    };
}
