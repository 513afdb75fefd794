using MongoDB.Bson;
using MongoDB.Driver;

namespace SchemaBench.Servers;

/// <summary>Refuses a seed that plainly won't fit, before anything is written.</summary>
internal static class DiskCheck
{
    /// <summary>Less than this isn't worth asking the server about.</summary>
    private const double Little = 10 * 1024 * 1024;

    /// <summary>Better than real data compresses, so that what is refused couldn't have fitted.</summary>
    private const double BestCompression = 10;

    public static async Task RefuseIfTooLargeAsync(Server server, Workload workload, CancellationToken token)
    {
        var needed = SeedSize.Estimate(workload) / BestCompression;
        if (needed > Little && await FreeBytesAsync(server, token) is { } free && needed > free)
        {
            var records = workload.Study.CountAnyRecords(workload.Source);
            throw new InputException(
                $"{workload.Study.Name} with {Units.Count(records)} records needs at least {Units.Bytes(needed)} "
                    + $"of disk, and the server has {Units.Bytes(free)} free. "
                    + "Lower its settings or --scale, or select fewer designs.");
        }
    }

    private static async Task<long?> FreeBytesAsync(Server server, CancellationToken token)
    {
        // Only a database that exists reports its file system.
        var probe = server.Client.GetDatabase(OwnDatabases.NewName("disk"));
        try
        {
            await DatabaseMarker.WriteAsync(probe, "", "", token);
            var stats = await probe.RunCommandAsync<BsonDocument>(new BsonDocument("dbStats", 1), null, token);
            return stats.Number("fsTotalSize") > 0 ? stats.Number("fsTotalSize") - stats.Number("fsUsedSize") : null;
        }
        catch (MongoCommandException)
        {
            return null;
        }
        finally
        {
            await OwnDatabases.DropAsync(probe);
        }
    }
}
