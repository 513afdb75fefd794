using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>The figures of one operation. Those that weren't logged are null.</summary>
internal readonly record struct LoggedCost(long Milliseconds, long? Keys, long? Docs, long? Returned, string? Plan)
{
    /// <summary>A figure this large is damage, and would overflow the sums.</summary>
    public const long TooMany = 1_000_000_000_000;

    /// <summary>The plan of an <c>$or</c> names an index for each branch, however many there are.</summary>
    public const int LongestPlan = 4000;

    /// <summary>Null if the entry has no duration.</summary>
    public static LoggedCost? Of(BsonDocument entry, string duration)
    {
        long? Count(params string[] names) =>
            names.Select(name => entry.Number(name)).FirstOrDefault(count => count is >= 0 and < TooMany);

        if (Count(duration) is not (<= int.MaxValue and var time))
        {
            return null;
        }

        // The later names are those of MongoDB 3.0 and before.
        var plan = entry.Text("planSummary") ?? string.Join(", ", Scans(entry.Document("execStats") ?? []));
        return new LoggedCost(
            time,
            Count("keysExamined", "nscanned"),
            Count("docsExamined", "nscannedObjects"),
            Count("nreturned", "nMatched", "ndeleted", "nupdated"),
            plan == "" ? null : plan[..Math.Min(plan.Length, LongestPlan)]);
    }

    /// <summary>What a plan summary would say. The profiler has none before MongoDB 3.4.</summary>
    private static IEnumerable<string> Scans(BsonValue stage) =>
        stage is BsonDocument fields && (fields.Text("stage") ?? fields.Text("type")) is { } name
            && (name is "IDHACK" or "EOF" || name.EndsWith("SCAN", StringComparison.Ordinal))
            ? [$"{name} {KeyOf(fields)}".TrimEnd()]
            : stage.Children().SelectMany(Scans);

    private static string? KeyOf(BsonDocument scan) =>
        scan.Document("keyPattern") is { } key ? ShellWriter.Line(key) : scan.Text("keyPattern");
}
