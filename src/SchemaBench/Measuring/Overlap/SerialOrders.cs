namespace SchemaBench.Measuring;

/// <summary>What a design stores after writes that go one at a time. Each order is run once.</summary>
internal sealed class SerialOrders(SmallDatabase database)
{
    private readonly Dictionary<(Snapshot, SentWrite), Snapshot> known = [];

    public SmallDatabase Database => database;

    public Snapshot Start => database.Start;

    /// <summary>Every order of the writes. A refused one may be left out, as it may have left no trace.</summary>
    public static IEnumerable<SentWrite[]> Of(IReadOnlyList<SentWrite> writes, IReadOnlyCollection<SentWrite> refused)
    {
        var longer = writes.SelectMany(first =>
            Of([.. writes.Except([first])], refused).Select(rest => (SentWrite[])[first, .. rest]));
        return writes.All(refused.Contains) ? longer.Append([]) : longer;
    }

    public async Task<Snapshot> AfterAsync(IEnumerable<SentWrite> order)
    {
        var state = Start;
        foreach (var write in order)
        {
            if (!known.TryGetValue((state, write), out var next))
            {
                (next, _) = await database.WriteAsync(state, team => team.AloneAsync(write));
                known[(state, write)] = next;
            }

            state = next;
        }

        return state;
    }
}
