using System.Diagnostics;
using MongoDB.Bson;
using MongoDB.Driver;

namespace SchemaBench.Seeding;

/// <summary>The document that makes a database the tool's own, and says which run is using it.</summary>
internal sealed class Marker(BsonDocument document)
{
    public const string CollectionName = "_schemabench";
    private const string Id = "schemabench-marker";

    public string Database => document["database"].AsString;

    /// <summary>Set once seeding has finished, and only under <c>--keep</c>: what the data was made from.</summary>
    public string? KeptAs => document.Text("keptAs");

    /// <summary>Whether the run that made it is known to be alive.</summary>
    public bool IsInUse =>
        IsFromThisMachine
        && StartTime((int)(document.Number("process") ?? 0)) is { } started
        && Math.Abs(started - (document.Number("processStarted") ?? 0)) <= 2;

    /// <summary>Whether the run that made it is known to have been killed.</summary>
    public bool IsLeftover => KeptAs is null && IsFromThisMachine && !IsInUse;

    private bool IsFromThisMachine => document.Text("machine") == Machine;

    /// <summary>Cloned machines and containers may share a host name, and not see each other's processes.</summary>
    private static string Machine { get; } =
        OperatingSystem.IsLinux()
            ? Digest.Of(
                File.ReadAllText("/proc/sys/kernel/random/boot_id"), new FileInfo("/proc/self/ns/pid").LinkTarget ?? "")
            : Digest.Of(Environment.MachineName);

    private static BsonDocument Owner =>
        new()
        {
            ["machine"] = Machine,
            ["process"] = Environment.ProcessId,
            ["processStarted"] = StartTime(Environment.ProcessId) ?? 0,
        };

    /// <summary>Null unless the database has a marker that names it.</summary>
    public static async Task<Marker?> ReadAsync(IMongoDatabase database, CancellationToken token)
    {
        var filter = new BsonDocument { ["_id"] = Id, ["database"] = database.DatabaseNamespace.DatabaseName };
        return await In(database).Find(filter).FirstOrDefaultAsync(token) is { } found ? new Marker(found) : null;
    }

    public static Task WriteAsync(IMongoDatabase database, string study, string design, CancellationToken token)
    {
        var marker = new BsonDocument
        {
            ["_id"] = Id,
            ["database"] = database.DatabaseNamespace.DatabaseName,
            ["study"] = study,
            ["design"] = design,
        };
        return In(database).InsertOneAsync(marker.AddRange(Owner), null, token);
    }

    /// <summary>Marks the data as whole and reusable, and as in use by this run.</summary>
    public static Task KeepAsync(IMongoDatabase database, string fingerprint, CancellationToken token)
    {
        var journaled = In(database).WithWriteConcern(new WriteConcern(1, journal: true));
        var update = new BsonDocument("$set", Owner.Add("keptAs", fingerprint));
        return journaled.UpdateOneAsync(new BsonDocument("_id", Id), update, null, token);
    }

    private static IMongoCollection<BsonDocument> In(IMongoDatabase database) =>
        database.GetCollection<BsonDocument>(CollectionName);

    private static long? StartTime(int processId)
    {
        try
        {
            using var process = Process.GetProcessById(processId);
            return new DateTimeOffset(process.StartTime).ToUnixTimeSeconds();
        }
        catch (Exception error)
            when (error is ArgumentException or InvalidOperationException or System.ComponentModel.Win32Exception)
        {
            return null;
        }
    }
}
