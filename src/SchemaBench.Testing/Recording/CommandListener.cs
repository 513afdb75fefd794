using System.Runtime.CompilerServices;
using MongoDB.Driver;
using MongoDB.Driver.Core.Clusters;
using MongoDB.Driver.Core.Configuration;
using MongoDB.Driver.Core.Events;

namespace SchemaBench.Testing;

/// <summary>Subscribes to the driver's events, and knows which clients it hears.</summary>
internal static class CommandListener
{
    private static readonly Action<ClusterBuilder> Alone = Subscribe;
    private static readonly ConditionalWeakTable<Action<ClusterBuilder>, Action<ClusterBuilder>> Combined = [];
    private static readonly ConditionalWeakTable<ClusterBuilder, object?> Subscribed = [];
    private static readonly ConditionalWeakTable<ClusterId, object?> Heard = [];

    /// <summary>
    /// The driver shares connections between clients only if their configurator is the same object, so the same
    /// configurator always gives the same result.
    /// </summary>
    public static Action<ClusterBuilder> AddTo(Action<ClusterBuilder>? configurator) =>
        configurator is null ? Alone : Combined.GetValue(configurator, own => own + Alone);

    /// <summary>By what was heard, as a framework may have wrapped our configurator in one of its own.</summary>
    public static bool ListensTo(IMongoClient client) => Heard.TryGetValue(client.Cluster.ClusterId, out _);

    private static void Subscribe(ClusterBuilder cluster)
    {
        // Settings that got the meter twice must not count each command twice.
        if (Subscribed.TryAdd(cluster, null))
        {
            cluster
                .Subscribe<ClusterOpeningEvent>(opening => Heard.TryAdd(opening.ClusterId, null))
                .Subscribe<CommandStartedEvent>(Recording.Started)
                .Subscribe<CommandSucceededEvent>(Recording.Succeeded);
        }
    }
}
