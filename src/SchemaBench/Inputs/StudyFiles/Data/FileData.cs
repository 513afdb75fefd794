using System.Buffers.Binary;
using System.Collections.Concurrent;
using MongoDB.Bson;

namespace SchemaBench.Inputs;

/// <summary>
/// A study file's source. Each field of each record has its own random stream, so none is ever stored.
/// </summary>
internal sealed class FileData(IReadOnlyList<DataSet> sets, StudySettings settings)
{
    /// <summary>How many records are tried for one that has a value at a path.</summary>
    private const int MostTries = 1000;

    private const int SizedRecords = 20;

    private readonly ConcurrentDictionary<string, double> estimates = new();

    private readonly Dictionary<string, (DataSet Set, long Count)> byName = sets.ToDictionary(
        set => set.Name,
        set => (set, set.Imported?.Count ?? settings.Number($"{set.Name}.count")));

    private SourceSurvey? survey;

    public long RecordCount => byName.Values.Sum(entry => entry.Count);

    /// <summary>
    /// The id of a record that has none of its own: in order, as a driver's are, and the same in every run.
    /// </summary>
    public static ObjectId Id(string owner, long number)
    {
        var bytes = new byte[12];
        BinaryPrimitives.WriteInt32BigEndian(bytes, 0x60000000 | ((int)Hash(owner) & 0x07FFFFFF));
        BinaryPrimitives.WriteInt64BigEndian(bytes.AsSpan(4), number);
        return new ObjectId(bytes);
    }

    /// <summary>It is made when first asked for, as it takes a pass over all records.</summary>
    public SourceSurvey SurveyFor(StudySpec study) => survey ??= new SourceSurvey(study, this);

    public DocumentStream Stream(string set) =>
        byName[set].Set.Imported is { } imported
            ? DocumentStream.Of(imported.RawDocuments())
            : DocumentStream.Of(Records(set));

    public IEnumerable<BsonDocument> Records(string name)
    {
        var (set, count) = byName[name];
        return set.Imported?.Documents()
            ?? Enumerable.Range(0, (int)count).Select(number => Make(name, set.Fields, number, withId: true));
    }

    /// <summary>From the set's first few records, which are made once however many designs store it.</summary>
    public double EstimateBytes(string set) => estimates.GetOrAdd(
        set, _ => Records(set).Take(SizedRecords).Average(record => record.ToBson().Length) * byName[set].Count);

    /// <summary>A record, or a request's parameters.</summary>
    public BsonDocument Make(
        string owner,
        IReadOnlyDictionary<string, GeneratorSpec> fields,
        long number,
        bool withId = false)
    {
        var document = withId && !fields.ContainsKey("_id") ? new BsonDocument("_id", Id(owner, number)) : [];
        var size = new RecordSize(owner, isRequest: !withId);
        foreach (var (name, generator) in fields)
        {
            var value = Field(owner, name, generator, number, size);
            if (!withId)
            {
                value ??= BsonNull.Value;
            }
            else if (name == "_id")
            {
                value ??= Id(owner, number);
            }

            document.Add(name, value, value is not null);
        }

        return size.Check(document);
    }

    /// <summary>A value that the data really holds; null if it holds none.</summary>
    public BsonValue? Draw(FieldPath path, double skew, SeededRandom random)
    {
        var (set, count) = byName[path.Set];
        if (set.Imported?.Sample(path.Path) is { } sample)
        {
            return sample[(int)Zipf.Next(random, sample.Count, skew)];
        }

        var generator = set.Fields.GetValueOrDefault(path.Steps[0]);
        var first = Zipf.Next(random, count, skew);
        for (var tried = 0; tried < Math.Min(count, MostTries); tried++)
        {
            var number = tried == 0 || count <= MostTries ? (first + tried) % count : random.NextLong(count);
            var field = generator is null ? Id(set.Name, number) : Field(set.Name, path.Steps[0], generator, number);
            if (FieldPath.Values(field, path.Steps.AsMemory(1)).ToList() is { Count: > 0 } values)
            {
                return random.Pick(values);
            }
        }

        return null;
    }

    /// <summary>FNV-1a. The runtime's own hash of a string differs from run to run.</summary>
    private static long Hash(string name)
    {
        var hash = 0xCBF29CE484222325;
        foreach (var character in name)
        {
            hash = (hash ^ character) * 0x100000001B3;
        }

        return (long)hash;
    }

    private BsonValue? Field(string owner, string name, GeneratorSpec generator, long number, RecordSize? size = null)
    {
        var random = new SeededRandom(settings.Seed, Hash(owner), Hash(name), number);
        return Generators.Make(generator, new(number, random, this, size ?? new RecordSize(owner)));
    }
}
