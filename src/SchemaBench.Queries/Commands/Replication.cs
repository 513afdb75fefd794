using MongoDB.Bson;
using MongoDB.Driver;
using MongoDB.Driver.Core.Clusters;
using MongoDB.Driver.Core.Servers;

namespace SchemaBench.Queries;

/// <summary>What a command's sender must know of the replica set or cluster behind a client.</summary>
internal static class Replication
{
    /// <summary>Whether the server records a write's <c>txnNumber</c>, as a standalone doesn't.</summary>
    public static async ValueTask<bool> HasRetryableWritesAsync(IMongoClient client)
    {
        var cluster = client.Cluster.Description;
        if (cluster.Servers.Any(server => server.Type == ServerType.Standalone))
        {
            return false;
        }

        // The client knows no member when it is new, and may know none during an election.
        return cluster.LogicalSessionTimeout is not null || (await HelloAsync(client)).Contains("operationTime");
    }

    /// <summary>A set of one member, which a shard may be, has no secondary, so its primary stands in.</summary>
    public static async ValueTask<ReadPreference> PossibleAsync(IMongoClient client, ReadPreference preference)
    {
        if (preference.ReadPreferenceMode != ReadPreferenceMode.Secondary)
        {
            return preference;
        }

        if (client.Cluster.Description.State != ClusterState.Connected)
        {
            await HelloAsync(client);
        }

        var cluster = client.Cluster.Description;
        var mayLackSecondary = cluster is { Type: ClusterType.Sharded }
            or { DirectConnection: false, Servers: [{ ReplicaSetConfig.Members.Count: 1 }] };
        return mayLackSecondary
            ? preference.With(ReadPreferenceMode.SecondaryPreferred)
            : preference;
    }

    /// <summary>Whether a read may miss a write that the primary has acknowledged, and can be told to wait.</summary>
    public static bool MayLag(ReadConcern concern, ReadPreference preference) => concern.Level switch
    {
        ReadConcernLevel.Majority or ReadConcernLevel.Snapshot => true,
        ReadConcernLevel.Available or ReadConcernLevel.Linearizable => false,
        _ => preference.ReadPreferenceMode != ReadPreferenceMode.Primary,
    };

    /// <summary>Makes the next read of a causal session, or the first of a snapshot, see all writes so far.</summary>
    public static async Task CatchUpAsync(IClientSessionHandle session)
    {
        var hello = await HelloAsync(session.Client);
        if (hello.Document("$clusterTime") is { } clock && hello.GetValue("operationTime", null) is BsonTimestamp now)
        {
            session.AdvanceClusterTime(clock);
            session.AdvanceOperationTime(now);
            session.WrappedCoreSession.SetSnapshotTimeIfNeeded(now);
        }
    }

    private static Task<BsonDocument> HelloAsync(IMongoClient client) => Retries.ReadAsync(() => client
        .GetDatabase("admin").RunCommandAsync<BsonDocument>(new BsonDocument("hello", 1), ReadPreference.Primary));
}
