using SchemaBench.Queries;

namespace SchemaBench.Analysis;

/// <summary>Groups slow operations by shape, from whichever source, in bounded memory.</summary>
internal sealed class SlowLogTally
{
    /// <summary>
    /// Queries with data in their field names have endless shapes. Those past this are lumped together.
    /// </summary>
    private const int MostShapes = 10_000;

    private const int MostConnections = 100_000;
    private readonly Dictionary<(string, string, string), ShapeTally> shapes = [];
    private readonly HashSet<int> awaitingWrapper = [];
    private long chatter;
    private long repeats;
    private long unreadable;
    private long? firstUnreadable;

    public void Add(LoggedOperation operation)
    {
        var (query, connection, cost) = operation;
        if (query is null)
        {
            chatter++;
            return;
        }

        // A wrapper stands alone where its statements were quick, or in the log of a mongos.
        if (query.Role == SlowQuery.Part.Wrapper && awaitingWrapper.Remove(connection))
        {
            repeats++;
            return;
        }

        if (query.Role == SlowQuery.Part.Statement
            && awaitingWrapper.Add(connection)
            && awaitingWrapper.Count > MostConnections)
        {
            awaitingWrapper.Clear();
        }

        TallyOf(query).Add(cost);
    }

    public void AddUnreadable(long line)
    {
        unreadable++;
        firstUnreadable = Math.Min(firstUnreadable ?? line, line);
    }

    public SlowLogSummary Summary()
    {
        var ranked = shapes.Values
            .Select(tally => tally.Summary())
            .OrderByDescending(shape => shape.TotalMs)
            .ThenByDescending(shape => shape.Count)
            .ToList();
        var operations = ranked.Sum(shape => shape.Count);
        return new SlowLogSummary(ranked, operations, chatter, repeats, unreadable, firstUnreadable);
    }

    private ShapeTally TallyOf(SlowQuery query)
    {
        if (shapes.Count >= MostShapes && !shapes.ContainsKey((query.Namespace, query.Operation, query.Shape)))
        {
            query = query with
            {
                Namespace = "*.*",
                Shape = $"(shapes past the first {MostShapes})",
                Example = new([], []),
            };
        }

        var key = (query.Namespace, query.Operation, query.Shape);
        if (!shapes.TryGetValue(key, out var tally))
        {
            tally = new ShapeTally(query);
            shapes[key] = tally;
        }

        return tally;
    }
}
