using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>Any record of a log, or a document of the profiler.</summary>
/// <param name="Operation">Null unless it is about a slow operation.</param>
/// <param name="Time">When it was written, in milliseconds since 1970.</param>
/// <param name="Cursor">Tells cursors apart. Null unless it is about a later batch of one.</param>
internal readonly record struct LogEntry(LoggedOperation? Operation, long? Time, int? Cursor)
{
    public static LogEntry Of(LoggedOperation? operation, BsonDocument record)
    {
        var entry = record.Document("attr") ?? record;
        return new(
            operation,
            LoggedOperation.Time(record, "t") ?? LoggedOperation.Time(record, "ts"),
            entry.Contains("originatingCommand") ? entry.Number("cursorid").GetHashCode() : null);
    }
}
