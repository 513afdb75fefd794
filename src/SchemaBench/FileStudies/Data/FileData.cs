using System.Collections.Concurrent;
using MongoDB.Bson;
using SchemaBench.Inputs;

namespace SchemaBench.FileStudies;

/// <summary>
/// A study file's source. Each field of each record has its own random stream, so none is ever stored.
/// </summary>
internal sealed class FileData(IReadOnlyList<DataSet> sets, StudySettings settings)
{
    /// <summary>How many records are tried for one that has a value at a path.</summary>
    private const int MostTries = 1000;

    private const int SizedRecords = 20;

    private readonly ConcurrentDictionary<string, double> estimates = new();

    private readonly ConcurrentDictionary<FieldPath, Lazy<(long, Func<long, BsonValue>)>> distinctValues = new();

    private readonly Dictionary<string, (DataSet Set, long Count)> byName = sets.ToDictionary(
        set => set.Name,
        set => (set, set.Imported?.Count ?? settings.Number($"{set.Name}.count")));

    private SourceSurvey? survey;

    private Dictionary<string, List<BsonDocument>>? kept;

    public long RecordCount => byName.Values.Sum(entry => entry.Count);

    /// <summary>It is made when first asked for, as it takes a pass over all records.</summary>
    public SourceSurvey SurveyFor(StudySpec study) => survey ??= new SourceSurvey(study, this);

    /// <summary>A source that seeds a database with these records alone.</summary>
    public FileData Only(IEnumerable<SourceRecord> records)
    {
        var numbers = records.ToLookup(record => record.Set, record => record.Number);
        return new([.. byName.Values.Select(entry => entry.Set)], settings)
        {
            kept = byName.Keys.ToDictionary(set => set, set => Numbered(set, [.. numbers[set]]).ToList()),
        };
    }

    public DocumentStream Stream(string set) =>
        kept is null && byName[set].Set.Imported is { } imported
            ? DocumentStream.Of(imported.RawDocuments())
            : DocumentStream.Of(Records(set));

    public IEnumerable<BsonDocument> Records(string name)
    {
        var (set, count) = byName[name];
        return kept?[name]
            ?? set.Imported?.Documents()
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
        var document = withId && !fields.ContainsKey("_id") ? new BsonDocument("_id", NewIds.Of(owner, number)) : [];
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
                value ??= NewIds.Of(owner, number);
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
            var field =
                generator is null ? NewIds.Of(set.Name, number) : Field(set.Name, path.Steps[0], generator, number);
            if (FieldPath.Values(field, path.Steps.AsMemory(1)).ToList() is { Count: > 0 } values)
            {
                return random.Pick(values);
            }
        }

        return null;
    }

    /// <summary>
    /// The value for one record or request, which no other gets. Requests start again when the values run out.
    /// </summary>
    public BsonValue DrawOnce(FieldPath path, Draw draw)
    {
        var (count, valueAt) = distinctValues.GetOrAdd(path, _ => new(() => DistinctValues(path))).Value;
        if (count == 0 || (draw.Number >= count && byName.ContainsKey(draw.Owner)))
        {
            throw new InputException(
                $"{draw.Owner} needs more unique values than the {Units.Count(count)} that {path} has. "
                + "Give it fewer records, give the other set more, or leave 'unique' out.");
        }

        // Steps of a length that shares no factor with the count visit every place once.
        var random = new SeededRandom(settings.Seed, draw.Stream);
        var step = Math.Max(1, (long)(count * (0.3 + (0.4 * random.NextDouble()))));
        while (System.Numerics.BigInteger.GreatestCommonDivisor(step, count) != 1)
        {
            step++;
        }

        return valueAt((random.NextLong(count) + (draw.Number % count * step)) % count);
    }

    private IEnumerable<BsonDocument> Numbered(string name, SortedSet<int> numbers) =>
        byName[name].Set.Imported?.Documents().Where((_, number) => numbers.Contains(number)).Take(numbers.Count)
        ?? numbers.Select(number => Make(name, byName[name].Set.Fields, number, withId: true));

    /// <summary>Ids and sequences never repeat, so they needn't be kept in memory.</summary>
    private (long Count, Func<long, BsonValue> At) DistinctValues(FieldPath path)
    {
        var (set, count) = byName[path.Set];
        switch (set.Imported is null ? set.Fields.GetValueOrDefault(path.Path) : new ObjectIdSpec())
        {
            case null when path.Path == "_id":
                return (count, number => NewIds.Of(set.Name, number));
            case SequenceSpec { Step: not 0, MissingRate: 0, NullRate: 0 } sequence:
                return (count, number => Field(set.Name, path.Path, sequence, number)!);
            default:
                var values = Records(path.Set).SelectMany(record => FieldPath.Values(record, path.Steps.AsMemory()));
                var distinct = values.Distinct(SameValue.Instance).ToList();
                return (distinct.Count, number => distinct[(int)number]);
        }
    }

    private BsonValue? Field(string owner, string name, GeneratorSpec generator, long number, RecordSize? size = null)
    {
        var (set, field) = (SeededRandom.Hash(owner), SeededRandom.Hash(name));
        var random = new SeededRandom(settings.Seed, set, field, number);
        return Generators.Make(generator, new(number, random, this, size ?? new(owner), owner, (set * 31) + field));
    }
}
