using System.Diagnostics;
using System.Net.Sockets;
using System.Security.Authentication;
using MongoDB.Bson;
using MongoDB.Driver;
using MongoDB.Driver.Core.Clusters;

namespace SchemaBench.Servers;

/// <summary>
/// Finds out whether a URI leads to a server, and if not, why. Left alone, the driver waits out its whole timeout and
/// then gives the same message for every cause.
/// </summary>
internal static class FirstContact
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(50);

    /// <summary>A proxy in front of a server that is still starting closes connections too, for a while.</summary>
    private static readonly TimeSpan PatienceWithClosing = TimeSpan.FromSeconds(3);

    private static readonly TimeSpan AskTimeout = TimeSpan.FromSeconds(3);

    /// <summary>Whether the client reached a primary. It gives up early where waiting can't help.</summary>
    public static async Task<bool> ReachesAsync(IMongoClient client, CancellationToken token)
    {
        using var giveUp = CancellationTokenSource.CreateLinkedTokenSource(token);
        var hello = HelloAsync(client, giveUp.Token);
        var clock = Stopwatch.StartNew();
        while (await Task.WhenAny(hello, Task.Delay(Tick, CancellationToken.None)) != hello)
        {
            if (IsHopeless(client.Cluster.Description, clock.Elapsed))
            {
                await giveUp.CancelAsync();
            }
        }

        token.ThrowIfCancellationRequested();
        return await hello is not null;
    }

    /// <summary>
    /// mongosh talks to a lone host directly, where a driver goes on to the names that the members have for each
    /// other. Those fail behind a tunnel or a container's port. Null unless the host is a primary that answers so.
    /// </summary>
    public static async Task<string?> DirectUriAsync(string uri, IMongoClient client, CancellationToken token)
    {
        var isLoneHost = client.Settings is { ReplicaSetName: null, Servers: var hosts } && hosts.Count() == 1
            && uri.StartsWith("mongodb:", StringComparison.Ordinal)
            && !uri.Contains("directConnection", StringComparison.OrdinalIgnoreCase);
        if (!isLoneHost || client.Cluster.Description.Type != ClusterType.ReplicaSet)
        {
            return null;
        }

        var hello = await AskFirstHostAsync(uri, client.Settings, token);
        var joint = uri.Contains('?') ? "&" : uri["mongodb://".Length..].Contains('/') ? "?" : "/?";
        return hello?.Flag("isWritablePrimary") == true ? $"{uri}{joint}directConnection=true" : null;
    }

    /// <summary>For a client that reached no primary.</summary>
    public static async Task<string> WhyNotAsync(string uri, IMongoClient client, CancellationToken token)
    {
        var (settings, cluster) = (client.Settings, client.Cluster.Description);
        var hosts = string.Join(",", settings.Servers);
        var errors = cluster.Servers.Select(server => server.HeartbeatException).ToList();
        if (errors.Select(Inner<AuthenticationException>).FirstOrDefault(error => error is not null) is { } tls)
        {
            return $"TLS with the server at {hosts} failed. {tls.GetBaseException().Message}";
        }

        if (errors.Count > 0 && errors.TrueForAll(IsClosing))
        {
            return $"The server at {hosts} closed the connection at once. " + (settings.UseTls
                ? "If it doesn't use TLS, take tls=true out of the URI. "
                    + "If it asks for a client certificate, give one that it trusts in tlsCertificateKeyFile."
                : "If it requires TLS, add tls=true to the URI.");
        }

        var hasAnswered = cluster.Servers.Count == 0 || cluster.Type != ClusterType.Unknown;
        var hello = hasAnswered ? await AskFirstHostAsync(uri, settings, token) : null;
        var set = hello?.Text("setName");
        if (hello is not null && settings.ReplicaSetName is { } named && named != set)
        {
            return set is null
                ? $"The URI names the replica set '{named}', but the server at {hosts} is a member of none. "
                    + "Take replicaSet out of the URI."
                : $"The URI names the replica set '{named}', but the server at {hosts} is a member of '{set}'. "
                    + "Correct the URI's replicaSet.";
        }

        if (hello?.Text("primary") is { } primary)
        {
            return $"The replica set '{set}' has its primary at {primary}, which can't be reached from here. "
                + "Make that name lead to it, or give an address that does, with directConnection=true.";
        }

        return set is not null || cluster.Servers.Any(server => server.ReplicaSetConfig?.Name is not null)
            ? $"The replica set at {hosts} has no primary. Check that most of its members are running."
            : $"No MongoDB server answered at {hosts}. Check the URI, and that the server is running.";
    }

    private static bool IsHopeless(ClusterDescription cluster, TimeSpan waited)
    {
        // The driver drops the servers that aren't in the replica set which the URI names.
        if (cluster.Servers.Count == 0)
        {
            return cluster.Type == ClusterType.ReplicaSet && waited > 10 * Tick;
        }

        return cluster.Servers.Select(server => server.HeartbeatException).All(error =>
            Inner<AuthenticationException>(error) is not null || (IsClosing(error) && waited > PatienceWithClosing));
    }

    private static bool IsClosing(Exception? error) =>
        Inner<IOException>(error) is not null
        && Inner<SocketException>(error)?.SocketErrorCode
            is null or SocketError.ConnectionReset or SocketError.Shutdown;

    private static T? Inner<T>(Exception? error)
        where T : Exception => error is null ? null : error as T ?? Inner<T>(error.InnerException);

    /// <summary>Without a login, which <c>hello</c> doesn't need. Null if that host doesn't answer either.</summary>
    private static async Task<BsonDocument?> AskFirstHostAsync(
        string uri, MongoClientSettings settings, CancellationToken token)
    {
        if (settings.Scheme != MongoDB.Driver.Core.Configuration.ConnectionStringScheme.MongoDB)
        {
            return null;
        }

        using var direct = new Connection(uri, own =>
        {
            (own.Server, own.ReplicaSetName, own.Credential) = (settings.Servers.First(), null, null);
            (own.DirectConnection, own.ServerSelectionTimeout) = (true, AskTimeout);
        });
        return await HelloAsync(direct.Client, token);
    }

    private static async Task<BsonDocument?> HelloAsync(IMongoClient client, CancellationToken token)
    {
        try
        {
            return await client.GetDatabase("admin")
                .RunCommandAsync<BsonDocument>(new BsonDocument("hello", 1), null, token);
        }
        catch (Exception error) when (error is TimeoutException or OperationCanceledException)
        {
            return null;
        }
    }
}
