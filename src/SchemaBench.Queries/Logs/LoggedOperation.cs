using System.Globalization;
using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>One entry of a log or of the profiler.</summary>
/// <param name="Query">Null for the server's own work and for administration.</param>
/// <param name="Connection">Tells connections apart.</param>
/// <param name="Cost">The figures.</param>
/// <param name="End">When it ended, in milliseconds since 1970. Only the parts of a write need it.</param>
internal readonly record struct LoggedOperation(SlowQuery? Query, int Connection, LoggedCost Cost, long? End)
{
    /// <summary>A mongos doesn't know what the shards examined, but from MongoDB 8 on it logs zeros.</summary>
    public LoggedCost Cost { get; init; } =
        Query is { IsRouted: true } && Cost is { Plan: null, Keys: 0, Docs: 0 }
            ? Cost with { Keys = null, Docs = null }
            : Cost;

    /// <summary>From a document of <c>system.profile</c>; null if it is something else.</summary>
    public static LoggedOperation? Profiled(BsonDocument entry)
    {
        if (entry.Text("ns") is null || LoggedCost.Of(entry, "millis") is not { } cost)
        {
            return null;
        }

        // The profiler names no connection, so this is as close as one can get.
        var query = SlowQuery.Of(entry);
        var connection = HashCode.Combine(entry.Text("client"), entry.Text("appName"), query?.Namespace);
        return new(query, connection, cost, Time(entry, "ts"));
    }

    /// <summary>From a log's "Slow query" record; null if it gives no duration.</summary>
    public static LoggedOperation? Logged(BsonDocument record) =>
        record.Document("attr") is { } entry && LoggedCost.Of(entry, "durationMillis") is { } cost
            ? new(SlowQuery.Of(entry), string.GetHashCode(record.Text("ctx")), cost, Time(record, "t"))
            : null;

    /// <summary>In milliseconds since 1970.</summary>
    public static long? Time(BsonDocument entry, string name) => entry.GetValue(name, null) switch
    {
        BsonDateTime time => time.MillisecondsSinceEpoch,
        BsonString text when DateTimeOffset.TryParse(
            text.Value, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time) =>
            time.ToUnixTimeMilliseconds(),
        _ => null,
    };
}
