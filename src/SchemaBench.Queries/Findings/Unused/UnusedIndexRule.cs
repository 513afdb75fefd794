using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>
/// Words the finding for an index that no operation used. A study, like the slow log that it may come from, can lack
/// the very queries that the index serves, so that is never reason enough to drop it.
/// </summary>
internal static class UnusedIndexRule
{
    /// <param name="index">The index.</param>
    /// <param name="collation">That of its collection, if it has one.</param>
    /// <param name="bytes">Its size, if known.</param>
    /// <param name="slow">The slow queries of the design, each with the name of its operation.</param>
    public static Finding Describe(
        IndexSpec index, BsonDocument? collation, long? bytes, IEnumerable<(string Operation, Plan Plan)> slow)
    {
        const string Rule = "unused-index";
        var size = bytes is null ? "" : $", which takes {Units.Bytes(bytes)}";
        var message = $"No operation used the index {index.Name} of {index.Collection}{size}.";
        var count = $"{ShellWriter.Collection(index.Collection)}.aggregate([{{ $indexStats: {{}} }}])";

        // A query that has the key's first field is the nearest to using it.
        var misses =
            from query in slow
            from miss in IndexMisses.Of(index, collation, query.Plan)
            orderby miss.Field != index.Key.FirstName()
            select (query.Operation, miss);
        if (misses.FirstOrDefault() is ({ } operation, var nearest))
        {
            var remedy = nearest.Remedy ?? $"To see whether other queries use it, run {count} on each member.";
            return new(Rule, $"{message} '{operation}' {nearest.Reason}.", $"Keep it. {remedy}") { Unused = index };
        }

        var advice = index.IsHidden
            ? "It is hidden. Before any drop, wait until the application's rarest jobs have run without it."
            : $"To see whether queries outside this study use it, run {count} on each member. "
                + "If none does, hide it before any drop.";
        return new(Rule, message, advice) { Unused = index };
    }
}
