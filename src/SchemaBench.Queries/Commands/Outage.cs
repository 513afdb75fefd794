using System.Diagnostics.CodeAnalysis;
using MongoDB.Driver;

namespace SchemaBench.Queries;

/// <summary>Tells a fault of the server or the network from one of the command that met it.</summary>
internal static class Outage
{
    /// <summary>Whether the error, or one that caused it, would have hit any command at that moment.</summary>
    public static bool IsCauseOf([NotNullWhen(true)] Exception? error) => error switch
    {
        null or MongoAuthenticationException => false,
        MongoConnectionException or MongoConnectionPoolPausedException => true,
        MongoNotPrimaryException or MongoNodeIsRecoveringException => true,
        TimeoutException => error.Message.Contains("selecting a server", StringComparison.Ordinal),
        _ => Refusal.Of(error) is { IsOutage: true } || IsCauseOf(error.InnerException),
    };
}
