using System.Diagnostics;
using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Measuring;

/// <summary>
/// Takes out of stored documents what two right designs may differ in: new ids, what comes from the server's clock or
/// from chance, the order in sets, and the paths that the study ignores.
/// </summary>
internal sealed class DocumentMask
{
    public const string NewId = "(a new id)";

    private const string NewValue = "(from the clock or by chance)";

    /// <summary>How far a server's clock may be from this machine's.</summary>
    private static readonly TimeSpan Skew = TimeSpan.FromMinutes(30);

    private static readonly DateTime Started = Process.GetCurrentProcess().StartTime.ToUniversalTime();

    private readonly List<string> ignored;
    private readonly List<string> volatilePaths;
    private readonly OpenOrder sets;
    private readonly Func<ObjectId, bool> isMadeByWrite;

    public DocumentMask(SharedCollection collection, OperationSpec write, StudySpec study)
    {
        var readers = collection.Both.SelectMany(each => each.Reads).Select(read => read.Key).ToHashSet();
        var operations = study.Operations.Where(each => readers.Contains(each.Name)).Append(write).ToList();
        ignored = [.. operations.SelectMany(each => each.Ignore)];
        sets = OpenOrder.AnyOf(
            OpenOrder.SetsAt(operations.SelectMany(each => each.Sets)),
            DesignSets.Stored(collection.Right.Design, collection.Right.Name).Item);

        // The server's clock is no stand-in for a parameter, but it is for a script's clock.
        var script = collection.Right.Write.Script;
        var deciding = script is { ReadsClock: true } || script?.Text.Contains("Math.random") == true
            ? collection.Both
            : [collection.Right];
        volatilePaths = [.. deciding.SelectMany(each => each.Statements).SelectMany(VolatilePaths.Of)];
        isMadeByWrite = NewIds.MadeBy(write.Name);
    }

    /// <summary>Whether the clock or chance may decide which documents change, which no mask can hide.</summary>
    public bool IsUpToChance => volatilePaths.Contains(Expressions.WholeDocument);

    /// <param name="documents">They are not changed.</param>
    /// <param name="seeded">The documents before the writes, by id. A time that is still there stays as it is.</param>
    public List<BsonDocument> Apply(IEnumerable<BsonDocument> documents, ILookup<BsonValue, BsonDocument> seeded)
    {
        var masked = documents.Select(document =>
            Masked(document, "", seeded[document.GetValue("_id", BsonNull.Value)].FirstOrDefault()));
        return [.. (sets.IsNone ? masked : masked.Select(each => SetSorter.Sorted(each, sets))).Cast<BsonDocument>()];
    }

    private static bool WasThere(BsonValue value, string path, BsonDocument? old) =>
        value is BsonDateTime or BsonTimestamp && FieldPath.Values(old, path.Split('.')).Contains(value);

    private BsonValue Masked(BsonValue value, string path, BsonDocument? old) => value switch
    {
        _ when path != "" && volatilePaths.Contains(path) => WasThere(value, path, old) ? value : NewValue,
        BsonObjectId id when IsNew(id.Value) => NewId,
        BsonArray items => new BsonArray(items.Select(item => Masked(item, path, old))),
        BsonDocument fields => new BsonDocument(
            from field in fields
            let inner = path.Then(field.Name)
            where !ignored.Contains(inner)
            select new BsonElement(field.Name, Masked(field.Value, inner, old))),
        _ => value,
    };

    /// <summary>Whether the write made it, or the server or the driver did during this run.</summary>
    private bool IsNew(ObjectId id) =>
        isMadeByWrite(id) || (id.CreationTime > Started - Skew && id.CreationTime < DateTime.UtcNow + Skew);
}
