using MongoDB.Driver;
using SchemaBench.Servers;

namespace SchemaBench.Measuring;

/// <summary>
/// Gives designs with the same client settings the same client. With one each, each would have its own thread on the
/// server, and where the system happened to run those would part identical designs by several percent.
/// </summary>
internal sealed class SharedClients(Server server) : IDisposable
{
    private readonly List<(MongoClientSettings Settings, Connection Connection)> clients = [];

    public Connection For(Design design)
    {
        var settings = new MongoClientSettings();
        design.ConfigureClient(settings);
        if (!clients.Exists(client => client.Settings == settings))
        {
            clients.Add((settings, new Connection(server.Uri, design.ConfigureClient, hasAnswered: true)));
        }

        return clients.Find(client => client.Settings == settings).Connection;
    }

    public void Dispose()
    {
        clients.ForEach(client => client.Connection.Dispose());
        clients.Clear();
    }
}
