using MongoDB.Bson;

namespace SchemaBench.FileStudies;

/// <summary>A record of a data set, by its number.</summary>
internal readonly record struct SourceRecord(string Set, int Number);

/// <summary>
/// One pass over a study file's source, from which requests are chosen: the fields that parameters may meet, how
/// the sets are linked, and which records are odd.
/// </summary>
internal sealed class SourceSurvey
{
    /// <summary>Bounds the memory and the time for each data set. Later records aren't looked at.</summary>
    private const int MostValues = 1_000_000;

    private readonly Dictionary<FieldPath, SourceField> fields = [];
    private readonly Dictionary<string, (int Records, bool IsWhole)> seen = [];
    private readonly List<(SourceField From, SourceField To)> links;

    public SourceSurvey(StudySpec study, FileData data)
    {
        Constants = QueryFacts.Constants(study);
        var linked = QueryFacts.Links(study).ToList();
        var names = study.Operations
            .SelectMany(operation => QueryFacts.Uses(study, operation).Select(use => use.Field)
                .Concat(QueryFacts.Tested(study, operation))
                .Concat(QueryFacts.Refs(operation.Parameters).Select(link => link.Target.Path)))
            .Concat(linked.SelectMany(link => (string[])[link.From.Path, link.To.Path]))
            .OfType<string>()
            .Select(QueryFacts.LastName)
            .ToHashSet();
        var odd = study.Data.Select(set => Read(set.Name, data, names)).ToList();
        links = [.. linked.Where(link => Field(link.From) is not null && Field(link.To) is not null)
            .Select(link => (fields[link.From], fields[link.To]))];
        Oddities = [.. odd.Prepend(links.SelectMany(OdditiesOf).Where(records => records.Count > 0)).InTurns()];
    }

    public IReadOnlySet<BsonValue> Constants { get; }

    public IEnumerable<SourceField> Fields => fields.Values;

    /// <summary>For each way of being odd, some records that are.</summary>
    public IReadOnlyList<IReadOnlyList<SourceRecord>> Oddities { get; }

    /// <summary>Null if no record has a value there.</summary>
    public SourceField? Field(FieldPath path) => fields.GetValueOrDefault(path);

    /// <summary>The fields of any set whose paths end in one of the names.</summary>
    public IEnumerable<SourceField> Named(IEnumerable<string> lastNames)
    {
        var names = lastNames.ToHashSet();
        return Fields.Where(each => names.Contains(QueryFacts.LastName(each.Path.Path)));
    }

    public bool SawAllOf(string set) => seen[set].IsWhole;

    public IEnumerable<SourceRecord> SpreadOver(string set) =>
        Enumerable.Range(0, seen[set].Records).ToList().Spread().Select(number => new SourceRecord(set, number));

    /// <summary>The field, and all that links say hold the same keys.</summary>
    public List<SourceField> LinkedWith(SourceField start)
    {
        List<SourceField> all = [start];
        for (var i = 0; i < all.Count; i++)
        {
            all.AddRange([.. BothWays().Where(link => link.From == all[i]).Select(link => link.To).Except(all)]);
        }

        return all;
    }

    /// <summary>The record, and one record of each set that links lead to from it, as in a row of a join.</summary>
    /// <param name="start">The record.</param>
    /// <param name="choice">Picks among several that are linked.</param>
    public List<SourceRecord> Joined(SourceRecord start, int choice)
    {
        List<SourceRecord> row = [start];
        for (var i = 0; i < row.Count; i++)
        {
            foreach (var (from, to) in BothWays().Where(link => link.From.Path.Set == row[i].Set))
            {
                var isNew = !row.Exists(record => record.Set == to.Path.Set);
                if (isNew && from.ValuesOf(row[i].Number).ToList() is { Count: > 0 } keys
                    && to.Holders[keys[choice % keys.Count]] is var holders && holders.Any())
                {
                    row.Add(new(to.Path.Set, holders.ElementAt(choice % holders.Count())));
                }
            }
        }

        return row;
    }

    private IEnumerable<(SourceField From, SourceField To)> BothWays() =>
        links.Concat(links.Select(link => (link.To, link.From)));

    /// <summary>Records with a dangling reference, those that nothing refers to, and those that most do.</summary>
    private static IEnumerable<IReadOnlyList<SourceRecord>> OdditiesOf((SourceField From, SourceField To) link)
    {
        static List<SourceRecord> Records(SourceField field, IEnumerable<BsonValue> keys) =>
            [.. keys.Take(200).Select(key => new SourceRecord(field.Path.Set, field.Holders[key].Last()))];

        var (from, to) = link;
        yield return Records(from, from.Holders.Select(key => key.Key).Where(key => !to.Holders.Contains(key)));
        yield return Records(to, to.Holders.Select(key => key.Key).Where(key => !from.Holders.Contains(key)));
        var busiest = from.Holders.OrderByDescending(key => key.Count()).Select(key => key.Key).Take(5).ToList();
        yield return Records(from, busiest);
    }

    /// <summary>Returns the set's oddities.</summary>
    private IEnumerable<IReadOnlyList<SourceRecord>> Read(string set, FileData data, HashSet<string> names)
    {
        var own = new Dictionary<string, (SourceField Field, bool IsNamed)>();
        var (records, values) = (0, 0);
        var traits = new RecordTraits(Constants, (path, record, value) =>
        {
            if (!own.TryGetValue(path, out var entry))
            {
                own[path] = entry = (new SourceField(new(set, path)), names.Contains(QueryFacts.LastName(path)));
            }

            values++;
            if (entry.IsNamed || value.IsNumeric || value is BsonDateTime)
            {
                entry.Field.Add(record, value);
            }
        });
        foreach (var record in data.Records(set).TakeWhile(_ => values < MostValues))
        {
            traits.Add(record);
            records++;
        }

        seen[set] = (records, values < MostValues);
        foreach (var (field, _) in own.Values.Where(entry => entry.Field.Values.Count > 0))
        {
            fields[field.Path] = field;
        }

        return traits.All.Select(numbers => numbers.Select(n => new SourceRecord(set, n)).ToList());
    }
}
