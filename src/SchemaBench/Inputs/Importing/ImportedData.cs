using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using MongoDB.Bson;
using MongoDB.Bson.Serialization;

namespace SchemaBench.Inputs;

/// <summary>A data file, checked and converted to BSON once. Each design then streams from that.</summary>
internal sealed class ImportedData : IDisposable
{
    public const int MostDocumentBytes = 16 * 1024 * 1024;

    /// <summary>MongoDB's limit. The document itself is the first level.</summary>
    public const int MostLevels = 100;

    public static readonly string TooDeep =
        $"It nests deeper than MongoDB's limit of {MostLevels} levels. Flatten it, or leave it out.";

    private const int MostSampled = 100_000;
    private const int MostSampledBytes = 32 * 1024 * 1024;
    private readonly ConcurrentDictionary<string, Lazy<List<BsonValue>>> samples = new();
    private readonly ImportSpool spool = new();

    private ImportedData() { }

    public long Count => spool.Count;

    /// <summary>Changes when the records do.</summary>
    public string Version { get; private set; } = "";

    public static ImportedData Read(
        string path, ImportOptions options, Action<string> notice, CancellationToken token) =>
        Read(path, options, null, notice, token);

    /// <summary>The same, for the data set of this name, which may choose among an archive's collections.</summary>
    public static ImportedData Read(
        string path, ImportOptions options, string? set, Action<string> notice, CancellationToken token)
    {
        try
        {
            return Convert(path, DataFile.Records(path, options, set, notice), token);
        }
        catch (DecoderFallbackException) when (options.Encoding is null)
        {
            notice($"{path} is not UTF-8, so it is read as windows-1252. If that garbles it, set 'encoding'.");
            return Read(path, options with { Encoding = TextFile.Windows1252 }, set, notice, token);
        }
        catch (DecoderFallbackException)
        {
            throw new InputException(
                $"{path} has bytes that {options.Encoding!.WebName} lacks. Set 'encoding' to the right one.");
        }
        catch (InvalidDataException)
        {
            throw TextFile.DamagedArchive(path);
        }
    }

    public IEnumerable<RawBsonDocument> RawDocuments() =>
        spool.Documents().Select(bytes => new RawBsonDocument(bytes));

    public IEnumerable<BsonDocument> Documents() =>
        spool.Documents().Select(bytes => BsonSerializer.Deserialize<BsonDocument>(bytes));

    /// <summary>The values at a dotted path: all of them, or in a large file those of evenly spaced records.</summary>
    public List<BsonValue> Sample(string path) =>
        samples.GetOrAdd(path, new Lazy<List<BsonValue>>(() => TakeSample(path))).Value;

    public IEnumerable<string> FieldPaths()
    {
        static IEnumerable<string> Paths(BsonValue value, string prefix) =>
            value switch
            {
                BsonDocument document => document.SelectMany(field =>
                    Paths(field.Value, $"{prefix}{field.Name}.").Prepend(prefix + field.Name)),
                BsonArray items => items.SelectMany(item => Paths(item, prefix)),
                _ => [],
            };

        return Documents().Take(100).SelectMany(document => Paths(document, "")).Distinct();
    }

    public void Dispose() => spool.Dispose();

    private static ImportedData Convert(string path, IEnumerable<BsonDocument> records, CancellationToken token)
    {
        var data = new ImportedData();
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        try
        {
            foreach (var record in records)
            {
                token.ThrowIfCancellationRequested();
                if (!record.Contains("_id"))
                {
                    record.InsertAt(0, new BsonElement("_id", NewIds.Of("imported", data.Count)));
                }

                var bytes = Encode(record, problem => new($"{path}: record {data.Count + 1} {problem}"));
                data.spool.Add(bytes);
                hash.AppendData(bytes);
            }

            data.spool.Flush();
            data.Version = System.Convert.ToHexString(hash.GetHashAndReset());
            return data.Count > 0 ? data : throw new InputException($"{path} holds no records.");
        }
        catch
        {
            data.Dispose();
            throw;
        }
    }

    private static byte[] Encode(BsonDocument record, Func<string, InputException> refusal)
    {
        if (Levels(record) > MostLevels)
        {
            throw refusal($"can't be read. {TooDeep}");
        }

        try
        {
            return record.ToBson() is { Length: <= MostDocumentBytes } bytes
                ? bytes
                : throw refusal("is over MongoDB's limit of 16 MB. Make it smaller, or leave it out.");
        }
        catch (Exception error) when (ExtendedJson.IsBadValue(error))
        {
            throw refusal($"has a value that BSON can't hold: {error.Message.TrimEnd('.')}. Mend it, or leave it out.");
        }
    }

    private static int Levels(BsonValue value) => value switch
    {
        BsonDocument or BsonArray => 1 + value.Children().Select(Levels).DefaultIfEmpty().Max(),
        BsonJavaScriptWithScope code => 1 + Levels(code.Scope),
        _ => 0,
    };

    private static int RoughSize(BsonValue value) =>
        40 + (value is BsonString or BsonDocument or BsonBinaryData ? value.ToString()!.Length : 0);

    private List<BsonValue> TakeSample(string path)
    {
        // A rare field may be in none of the spaced records.
        var sample = SampleEvery((Count / MostSampled) + 1, path);
        return sample.Count > 0 || Count < MostSampled ? sample : SampleEvery(1, path);
    }

    private List<BsonValue> SampleEvery(long step, string path)
    {
        var values = spool.Documents()
            .Where((_, index) => index % step == 0)
            .SelectMany(record => FieldPath.Values(BsonSerializer.Deserialize<BsonDocument>(record), path.Split('.')));
        var sample = new List<BsonValue>();
        long bytes = 0;
        foreach (var value in values)
        {
            bytes += RoughSize(value);
            if (bytes >= MostSampledBytes)
            {
                break;
            }

            sample.Add(value);
        }

        return sample;
    }
}
