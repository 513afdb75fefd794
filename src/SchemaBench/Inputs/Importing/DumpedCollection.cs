using MongoDB.Bson;

namespace SchemaBench.Inputs;

/// <summary>A collection or a view in mongodump's output.</summary>
/// <param name="Database">Empty for the oplog.</param>
/// <param name="Name">Without the database.</param>
/// <param name="MetadataJson">As in a dump folder's <c>NAME.metadata.json</c>. It may be empty.</param>
internal sealed record DumpedCollection(string Database, string Name, string MetadataJson)
{
    /// <summary>The file with its documents; null if the dump has none.</summary>
    public string? File { get; init; }

    /// <summary>Whether <see cref="File"/> is an archive, which it shares with others.</summary>
    public bool IsInArchive { get; init; }

    /// <summary>Whether <see cref="File"/> is an export, and not from mongodump.</summary>
    public bool IsExported { get; init; }

    public string Namespace => Database == "" ? Name : $"{Database}.{Name}";

    /// <summary>Whether it is the server's own, as its users and its oplog are.</summary>
    public bool IsSystem =>
        Database is "" or "config" or "local" || Name.StartsWith("system.", StringComparison.Ordinal);

    /// <summary>As <c>listIndexes</c> gave them.</summary>
    public IEnumerable<BsonDocument> Indexes => Metadata().Documents("indexes");

    /// <summary>As <c>createCollection</c> takes them.</summary>
    public BsonDocument Options => Metadata().Document("options") ?? [];

    /// <summary>It is dumped as the server's buckets, and not as the documents that were inserted.</summary>
    public bool IsTimeSeries => Options.Contains("timeseries");

    /// <summary>A view is dumped without documents.</summary>
    public bool IsView => Options.Contains("viewOn") && !IsTimeSeries;

    /// <summary>Empty if the dump has none.</summary>
    public BsonDocument Metadata() => MetadataJson == ""
        ? []
        : PieceReader.ValueOrNull(MetadataJson, ShellDialect.Data) as BsonDocument
            ?? throw new InputException($"The dump's metadata of {Namespace} is damaged. Dump it again.");
}
