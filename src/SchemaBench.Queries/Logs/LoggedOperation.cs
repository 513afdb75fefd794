using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>One entry of a log or of the profiler.</summary>
/// <param name="Query">Null for the server's own work and for administration.</param>
/// <param name="Connection">Tells connections apart.</param>
/// <param name="Cost">The figures.</param>
internal readonly record struct LoggedOperation(SlowQuery? Query, int Connection, LoggedCost Cost)
{
    /// <summary>From a document of <c>system.profile</c>; null if it is something else.</summary>
    public static LoggedOperation? Profiled(BsonDocument entry)
    {
        if (entry.Number("millis") is not (>= 0 and <= int.MaxValue and var time) || entry.Text("ns") is null)
        {
            return null;
        }

        var returned = entry.Number("nreturned") ?? entry.Number("nMatched") ?? entry.Number("ndeleted");
        var cost = new LoggedCost(
            time, entry.Number("keysExamined"), entry.Number("docsExamined"), returned, entry.Text("planSummary"));
        return new(SlowQuery.Of(entry), (entry.Text("client") ?? "").GetHashCode(), cost);
    }
}

/// <summary>The figures of one operation. Those that weren't logged are null.</summary>
internal readonly record struct LoggedCost(long Milliseconds, long? Keys, long? Docs, long? Returned, string? Plan);
