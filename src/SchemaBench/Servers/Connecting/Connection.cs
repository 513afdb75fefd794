using MongoDB.Driver;

namespace SchemaBench.Servers;

/// <summary>A client with a pool and a monitor of its own, which really close when it is disposed of.</summary>
internal sealed class Connection : IDisposable
{
    /// <summary>A server that is silent for this long counts as lost; the driver then ends its requests.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private static int count;

    /// <param name="uri">The server.</param>
    /// <param name="configure">The caller's own settings.</param>
    /// <param name="hasAnswered">Whether the server is known to be there, so that silence means it is busy.</param>
    public Connection(string uri, Action<MongoClientSettings>? configure = null, bool hasAnswered = false)
    {
        var settings = Parse(uri);
        if (!uri.Contains("serverSelectionTimeoutMS", StringComparison.OrdinalIgnoreCase))
        {
            // Long enough for an election, where there can be one.
            var isSingle =
                settings.Servers.Count() == 1
                && settings.ReplicaSetName is null
                && !uri.StartsWith("mongodb+srv", StringComparison.Ordinal);
            var alone = hasAnswered ? Patience : TimeSpan.FromSeconds(5);
            settings.ServerSelectionTimeout = isSingle ? alone : TimeSpan.FromSeconds(20);
        }

        if (!uri.Contains("connectTimeoutMS", StringComparison.OrdinalIgnoreCase))
        {
            settings.ConnectTimeout = Patience;
        }

        // A secondary may lag behind seeding and writes. A design that reads from one says so itself.
        settings.ReadPreference = ReadPreference.Primary;

        // The driver shares one pool between clients whose settings are equal.
        settings.ApplicationName = $"schemabench-{Environment.ProcessId}-{Interlocked.Increment(ref count)}";
        configure?.Invoke(settings);
        Client = new MongoClient(settings);
    }

    public MongoClient Client { get; }

    public void Dispose()
    {
        ClusterRegistry.Instance.UnregisterAndDisposeCluster(Client.Cluster);
        Client.Dispose();
    }

    public static MongoClientSettings Parse(string uri)
    {
        Secrets.Learn(uri);
        try
        {
            var settings = MongoClientSettings.FromConnectionString(uri);
            TlsOptions.Apply(uri, settings);
            return settings;
        }
        catch (Exception error) when (error is MongoConfigurationException or ArgumentException or FormatException)
        {
            // The driver's own message quotes the URI, and a malformed one defeats the hiding of its password.
            throw new InputException(
                "The URI is not a valid MongoDB connection string. It should look like "
                    + "mongodb://host:27017, with special characters in a password percent-encoded.");
        }
        catch (Exception error)
            when (error is not InputException && uri.StartsWith("mongodb+srv:", StringComparison.Ordinal))
        {
            throw new ServerException($"The URI's host name could not be looked up: {Secrets.Hide(error.Message)}");
        }
    }
}
