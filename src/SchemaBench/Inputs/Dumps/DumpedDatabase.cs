using System.Text;
using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Inputs;

/// <summary>One database of a dump. Of each collection, only the first few records are ever read.</summary>
internal sealed class DumpedDatabase
{
    private const int MostRecords = 200;
    private const int MostRecordBytes = 256 * 1024;

    private readonly Dictionary<string, DumpedCollection> byName;
    private readonly Dictionary<string, string> setNames = [];
    private readonly Dictionary<string, List<BsonDocument>> heads = [];

    /// <param name="name">As the log has it.</param>
    /// <param name="collections">With views.</param>
    public DumpedDatabase(string name, List<DumpedCollection> collections)
    {
        Name = name;
        Collections = [.. collections.DistinctBy(each => each.Name).OrderBy(each => each.Name, StringComparer.Ordinal)];
        byName = Collections.ToDictionary(each => each.Name);

        // A ref takes what follows the first dot for a field.
        var taken = new UniqueNames("-", byName.Keys.Where(each => !each.Contains('.')));
        foreach (var each in byName.Keys)
        {
            var plain = each[..Math.Min(each.Length, 110)].Replace('.', '-');
            setNames[each] = each.Contains('.') ? taken.Take(plain) : each;
        }
    }

    public string Name { get; }

    public IReadOnlyList<DumpedCollection> Collections { get; }

    private HashSet<string> FilledInArchive => field ??=
        new DumpArchive(Collections[0].File!).Filled(Collections.Where(each => !each.IsView && !each.IsTimeSeries));

    public DumpedCollection? Find(string collection) => byName.GetValueOrDefault(collection);

    /// <summary>The name of a collection's data set.</summary>
    public string SetOf(string collection) => setNames[collection];

    /// <summary>Null if a design can have the collection.</summary>
    public string? WhyUnusable(string collection) => Find(collection) switch
    {
        null => $"The dump has no collection '{collection}'.",
        { IsView: true } => $"'{collection}' is a view, which a study can't hold.",
        { IsTimeSeries: true, IsExported: false } =>
            $"'{collection}' is a time series, which mongodump keeps as buckets. "
            + $"Put mongoexport's {collection}.json into the database's folder in the dump.",
        { File: null } => $"The dump has the metadata of '{collection}', but not its documents.",
        _ when !NameRules.IsCollectionName(collection) => $"A study can't have a collection named '{collection}'.",
        _ => null,
    };

    public bool HasRecords(string collection) => WhyUnusable(collection) is null && byName[collection] switch
    {
        { IsInArchive: true } each => FilledInArchive.Contains(each.Namespace),
        var each => Read(each, 1).Count > 0,
    };

    /// <summary>A collection's first records.</summary>
    public IReadOnlyList<BsonDocument> Head(string collection) =>
        heads.GetValueOrDefault(collection)
        ?? (heads[collection] = HasRecords(collection) ? Read(byName[collection], MostRecords) : []);

    private static List<BsonDocument> Read(DumpedCollection collection, int most, Encoding? encoding = null)
    {
        var path = collection.File!;
        try
        {
            using (var start = TextFile.OpenBytes(path))
            {
                if (start.Head.Length < 1024 && start.Head.Trim(" \t\r\n\uFEFF"u8).IsEmpty)
                {
                    return [];
                }
            }

            var size = 0;
            var options = new ImportOptions
            {
                Collection = collection.IsInArchive ? collection.Namespace : null,
                Encoding = encoding,
            };
            return
            [
                .. DataFile.Records(path, options, null, _ => { })
                    .Take(most)
                    .TakeWhile((record, number) => (size += $"{record}".Length) < MostRecordBytes || number == 0),
            ];
        }
        catch (DecoderFallbackException) when (encoding is null)
        {
            return Read(collection, most, TextFile.Windows1252);
        }
        catch (DecoderFallbackException)
        {
            throw new InputException($"{path} has bytes that its encoding lacks. Export it again.");
        }
        catch (InvalidDataException)
        {
            throw TextFile.DamagedArchive(path);
        }
    }
}
