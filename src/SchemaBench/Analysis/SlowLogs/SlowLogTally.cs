using SchemaBench.Queries;

namespace SchemaBench.Analysis;

/// <summary>Groups slow operations by shape, from whichever source, in bounded memory.</summary>
internal sealed class SlowLogTally
{
    /// <summary>
    /// Queries with data in their field names have endless shapes. Those past this are lumped together.
    /// </summary>
    private const int MostShapes = 10_000;

    private readonly Allowance shapeCharacters = new(16_000_000);
    private readonly Allowance planCharacters = new(8_000_000);
    private readonly Allowance durations = new(2_000_000);
    private readonly Dictionary<(string, string, string, bool), ShapeTally> shapes = [];
    private readonly WritePairing writes = new();
    private string? otherShapes;
    private long chatter;
    private long unreadable;
    private long? firstUnreadable;

    public void Add(LoggedOperation operation)
    {
        if (operation.Query is not { } query)
        {
            chatter++;
        }
        else if (query.Role == SlowQuery.Part.Whole)
        {
            TallyOf(query).Add(operation.Cost);
        }
        else
        {
            writes.Add(query, operation, TallyOf(query));
        }
    }

    public void AddUnreadable(long line)
    {
        unreadable++;
        firstUnreadable = Math.Min(firstUnreadable ?? line, line);
    }

    public SlowLogSummary Summary()
    {
        var ranked = Shapes()
            .Select(shape => shape.Summary)
            .OrderByDescending(shape => shape.TotalMs)
            .ThenByDescending(shape => shape.Count)
            .ToList();
        var operations = ranked.Sum(shape => shape.Count);
        return new SlowLogSummary(ranked, operations, chatter, writes.Repeats, unreadable, firstUnreadable);
    }

    /// <summary>Call it when the whole log has been read.</summary>
    public IEnumerable<(ShapeTally Tally, ShapeSummary Summary)> Shapes()
    {
        writes.Finish();
        var views = shapes.Values.Where(tally => tally.IsOnView).Select(tally => tally.Namespace).ToHashSet();
        return shapes.Values
            .Where(tally => tally.Count > 0)
            .Select(tally => (tally, tally.Summary(views.Contains(tally.Namespace))));
    }

    public ShapeTally TallyOf(SlowQuery query)
    {
        if (!shapes.TryGetValue(KeyOf(query), out var tally))
        {
            if (otherShapes is not null || shapes.Count >= MostShapes || !shapeCharacters.TryTake(query.Shape.Length))
            {
                otherShapes ??= $"(shapes past the first {shapes.Count})";
                query = new SlowQuery("*.*", query.Operation, otherShapes, query.Role);
            }

            tally = shapes.GetValueOrDefault(KeyOf(query)) ?? new ShapeTally(query, planCharacters, durations);
            shapes[KeyOf(query)] = tally;
        }

        tally.IsOnView |= query.IsOnView;
        return tally;
    }

    public static (string, string, string, bool) KeyOf(SlowQuery query) =>
        (query.Namespace, query.Operation, query.Shape, query.HidesFilter);
}
