using SchemaBench.Queries;

namespace SchemaBench.Analysis;

/// <summary>Counts the requests behind a tally's entries, and the time over which they came.</summary>
internal sealed class RequestCounter(SlowLogTally tally)
{
    private const int MostCursors = 100_000;

    private readonly Dictionary<ShapeTally, (long Batches, long Cursors)> later = [];
    private readonly HashSet<int> cursors = [];

    /// <summary>The time of the log's earliest record, slow or not; null if none has a time.</summary>
    public DateTimeOffset? First { get; private set; }

    public DateTimeOffset? Last { get; private set; }

    public TimeSpan Span => Last - First ?? TimeSpan.Zero;

    public void Add(LogEntry entry)
    {
        if (entry.Time > 0 && entry.Time <= DateTimeOffset.MaxValue.ToUnixTimeMilliseconds())
        {
            var time = DateTimeOffset.FromUnixTimeMilliseconds(entry.Time.Value);
            (First, Last) = (First < time ? First : time, Last > time ? Last : time);
        }

        if (entry is { Operation.Query: { } query, Cursor: { } cursor })
        {
            var shape = tally.TallyOf(query);
            var seen = later.GetValueOrDefault(shape);
            later[shape] = (seen.Batches + 1, seen.Cursors + (IsNew(cursor) ? 1 : 0));
        }
    }

    /// <summary>A query counts once. Where only its later batches were slow, its cursor stands for it.</summary>
    public long Of(ShapeTally shape)
    {
        var seen = later.GetValueOrDefault(shape);
        return Math.Max(shape.Count - seen.Batches, Math.Max(1, seen.Cursors));
    }

    private bool IsNew(int cursor)
    {
        if (cursors.Count == MostCursors)
        {
            cursors.Clear();
        }

        return cursors.Add(cursor);
    }
}
