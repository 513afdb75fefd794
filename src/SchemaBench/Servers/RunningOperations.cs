using System.Text.RegularExpressions;
using MongoDB.Bson;
using MongoDB.Driver;
using MongoDB.Driver.Core.Configuration;
using MongoDB.Driver.Core.Misc;
using MongoDB.Driver.Core.Servers;
using SchemaBench.Results;

namespace SchemaBench.Servers;

/// <summary>Stops the tool's own operations on a server, which needs no privilege.</summary>
internal static class RunningOperations
{
    /// <summary>Stops whatever is running in one of the tool's databases.</summary>
    public static async Task KillOperationsAsync(this Server server, string database, TimeSpan olderThan = default)
    {
        var filter = new BsonDocument
        {
            ["microsecs_running"] = new BsonDocument("$gte", (long)(olderThan.TotalMicroseconds * 0.9)),
            ["ns"] = new BsonRegularExpression($"^{Regex.Escape(database)}(\\.|$)"),
        };
        if (server.Info.Topology == Topology.Sharded)
        {
            await KillOnEachRouterAsync(server, filter);
            return;
        }

        var running = await server.Admin.RunCommandAsync<BsonDocument>(
            new BsonDocument { ["currentOp"] = 1, ["$ownOps"] = true }.AddRange(filter));
        foreach (var operation in running.Documents("inprog"))
        {
            await server.Admin.RunCommandAsync<BsonDocument>(
                new BsonDocument { ["killOp"] = 1, ["op"] = operation["opid"] });
        }
    }

    /// <summary>A router lists only the operations that came through it.</summary>
    private static async Task KillOnEachRouterAsync(Server server, BsonDocument filter)
    {
        var routers = server.Client.Cluster.Description.Servers.Where(each => each.State == ServerState.Connected);
        if (routers.Count() <= 1)
        {
            await KillSessionsAsync(server.Admin, filter);
            return;
        }

        await Task.WhenAll(routers.Select(async router =>
        {
            using var connection = new Connection(server.Uri, settings =>
            {
                (settings.Scheme, settings.SrvMaxHosts) = (ConnectionStringScheme.MongoDB, 0);
                settings.Server = MongoServerAddress.Parse(EndPointHelper.ToString(router.EndPoint));
            });
            await KillSessionsAsync(connection.Client.GetDatabase("admin"), filter);
        }));
    }

    /// <summary>
    /// Listing the shards' operations takes the privilege <c>inprog</c>, and killing a write on the router leaves it
    /// running on them. But any user may kill their own session, which ends its operations on every shard.
    /// </summary>
    private static async Task KillSessionsAsync(IMongoDatabase admin, BsonDocument filter)
    {
        BsonDocument[] pipeline = [new("$currentOp", new BsonDocument("localOps", true)), new("$match", filter)];
        var running = await (await admin.AggregateAsync<BsonDocument>(pipeline)).ToListAsync();
        var sessions = new BsonArray(running
            .Select(operation => operation.Document("lsid"))
            .OfType<BsonDocument>()
            .Select(session => new BsonDocument("id", session["id"])));

        // An empty list would kill all of the user's sessions.
        if (sessions.Count > 0)
        {
            await admin.RunCommandAsync<BsonDocument>(new BsonDocument("killSessions", sessions));
        }
    }
}
