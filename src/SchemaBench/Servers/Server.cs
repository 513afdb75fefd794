using MongoDB.Bson;
using MongoDB.Driver;
using SchemaBench.Queries;
using SchemaBench.Results;

namespace SchemaBench.Servers;

/// <summary>A MongoDB server that answers, whoever started it.</summary>
internal sealed class Server : IAsyncDisposable
{
    private readonly Connection connection;
    private readonly IServerProcess? process;

    private Server(string uri, Connection connection, IServerProcess? process, ServerInfo info, OutageLog outages) =>
        (Uri, this.connection, this.process, Info, Outages) = (uri, connection, process, info, outages);

    /// <summary>May hold a password.</summary>
    public string Uri { get; }

    public ServerInfo Info { get; }

    /// <summary>
    /// For the harness's own commands. A design's operations get a <see cref="Connection"/> of their own.
    /// </summary>
    public IMongoClient Client => connection.Client;

    public IMongoDatabase Admin => Client.GetDatabase("admin");

    /// <summary>Whether its data goes when it stops, so that nothing on it needs cleaning up.</summary>
    public bool IsTemporary { get; private init; }

    /// <summary>Set where the tool started it with a small <c>--cache-mb</c>.</summary>
    public SmallCache? SmallCache { get; set; }

    public OutageLog Outages { get; }

    public bool IsLost { get; private set; }

    /// <summary>Waits for the server to answer. It takes over <paramref name="process"/>, also when it fails.</summary>
    public static async Task<Server> ConnectAsync(
        string kind, string uri, IServerProcess? process, bool isTemporary, CancellationToken token)
    {
        var outages = new OutageLog();
        Connection? connection = null;
        try
        {
            connection = new Connection(uri, outages.Attach);
            if (!await FirstContact.ReachesAsync(connection.Client, token))
            {
                uri = await FirstContact.DirectUriAsync(uri, connection.Client, token)
                    ?? throw new ServerException(await FirstContact.WhyNotAsync(uri, connection.Client, token));
                connection.Dispose();
                connection = new Connection(uri, outages.Attach);
            }

            var info = await ServerFacts.ReadAsync(kind, connection.Client, token);
            return new Server(uri, connection, process, info, outages) { IsTemporary = isTemporary };
        }
        catch (Exception error)
        {
            var settings = connection?.Client.Settings;
            connection?.Dispose();
            var lastWords = await LastWordsAsync(process);
            await (process?.DisposeAsync() ?? default);
            if (settings is not null && error is ServerException or TimeoutException or MongoException)
            {
                throw new ServerException(ServerFacts.WhyUnusable(settings, error) + lastWords);
            }

            throw;
        }
    }

    /// <summary>After an error, tells a lost server from a bad query.</summary>
    /// <exception cref="ServerException">The server doesn't answer.</exception>
    public async Task EnsureAliveAsync()
    {
        try
        {
            if (!IsLost)
            {
                await Admin
                    .RunCommandAsync<BsonDocument>(new BsonDocument("ping", 1))
                    .WaitAsync(Client.Settings.ServerSelectionTimeout);
                return;
            }
        }
        catch (Exception error) when (error is TimeoutException or MongoException)
        {
            IsLost = true;
        }

        throw new ServerException(
            "The server died or stopped answering. Check its memory, disk and log, then run again."
                + await LastWordsAsync(process));
    }

    /// <summary>The names of a sharded cluster's shards. None on other servers, or if the user may not ask.</summary>
    public async Task<IReadOnlyList<string>> ShardsAsync(CancellationToken token)
    {
        try
        {
            var reply = Info.Topology == Topology.Sharded
                ? await Admin.RunCommandAsync<BsonDocument>(new BsonDocument("listShards", 1), null, token)
                : [];
            return [.. reply.Documents("shards").Where(s => !s.Flag("draining")).Select(s => s["_id"].AsString)];
        }
        catch (MongoCommandException error) when (Refusal.Of(error) is { IsDenial: true })
        {
            return [];
        }
    }

    public async ValueTask DisposeAsync()
    {
        SmallCache?.Dispose();
        connection.Dispose();
        await (process?.DisposeAsync() ?? default);
    }

    private static Task<string> LastWordsAsync(IServerProcess? process) =>
        process?.LastWordsAsync() ?? Task.FromResult("");
}
