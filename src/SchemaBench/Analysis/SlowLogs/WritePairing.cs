using SchemaBench.Queries;

namespace SchemaBench.Analysis;

/// <summary>
/// The server logs each slow statement of a write, and then the command around them with their time in its own. This
/// pairs them up by connection, so that each millisecond counts once. A log may also come newest first.
/// </summary>
internal sealed class WritePairing
{
    /// <summary>The server's default for a slow operation. Less than this is a command's overhead.</summary>
    private const int SlowMs = 100;

    /// <summary>A record is stamped when it is written, which a busy server may do late.</summary>
    private const int LateMs = 30_000;

    private const int MostConnections = 10_000;
    private Dictionary<int, Write> recent = [];
    private Dictionary<int, Write> older = [];

    /// <summary>How many commands were counted as part of their statements.</summary>
    public long Repeats { get; private set; }

    public void Add(SlowQuery query, in LoggedOperation operation, ShapeTally tally)
    {
        var entry = new Entry(tally, TargetOf(query), operation.Cost, operation.End);
        var write = recent.Remove(operation.Connection, out var open) || older.Remove(operation.Connection, out open)
            ? open
            : default;
        write = query.Role == SlowQuery.Part.Wrapper ? WithCommand(write, entry) : WithStatement(write, entry);
        if (write.Command is null && write.Last is null)
        {
            return;
        }

        recent[operation.Connection] = write;
        if (recent.Count >= MostConnections)
        {
            Settle(older);
            (recent, older) = (older, recent);
        }
    }

    /// <summary>Counts what is still waiting for its other part.</summary>
    public void Finish()
    {
        Settle(older);
        Settle(recent);
    }

    /// <summary>What the parts of one write have in common.</summary>
    private static Target TargetOf(SlowQuery query) =>
        query.Role == SlowQuery.Part.BulkStatement || query.Operation == "bulkWrite"
            ? new("bulkWrite", "")
            : new(query.Operation, query.Namespace);

    private static bool Covers(Entry command, Entry statement) =>
        command.Target.Operation == statement.Target.Operation
        && (command.Target == statement.Target
            || command.Target.Namespace.EndsWith(LoggedCommand.Redacted, StringComparison.Ordinal))
        && !(statement.End > command.End)
        && !IsBefore(statement.End, command);

    private static bool IsBefore(long? time, Entry command) => time < command.End - command.Cost.Milliseconds - LateMs;

    private Write WithCommand(Write write, Entry command)
    {
        // Where the times don't tell which of two commands a statement belongs to, it is the one after it.
        if (write.Last is { } last && Covers(command, last) && (write.Command is null || last.End == command.End))
        {
            write.Command?.Count();

            // Earlier statements may be left over from a command that a filter or sampling kept out of the log.
            var covered = IsBefore(write.FirstEnd, command) ? last.Cost.Milliseconds : write.StatementsMs;
            Settle(write with { Command = command, StatementsMs = covered });
            return default;
        }

        Settle(write);
        return new Write(command, null, 0, null);
    }

    private Write WithStatement(Write write, Entry statement)
    {
        var time = write.StatementsMs + statement.Cost.Milliseconds;
        var belongs = write.Command is { } command
            ? Covers(command, statement)
                && (statement.End < command.End || (statement.End is not null && time <= command.Cost.Milliseconds))
            : write.Last?.Target == statement.Target;
        if (!belongs)
        {
            Settle(write);
            return new Write(null, statement, statement.Cost.Milliseconds, statement.End);
        }

        write.Last?.Count();
        return new Write(write.Command, statement, time, write.FirstEnd ?? statement.End);
    }

    private void Settle(Dictionary<int, Write> writes)
    {
        foreach (var write in writes.Values)
        {
            Settle(write);
        }

        writes.Clear();
    }

    private void Settle(Write write)
    {
        if (write is not { Command: { } command, Last: { } last })
        {
            (write.Command ?? write.Last)?.Count();
            return;
        }

        var rest = command.Cost.Milliseconds - write.StatementsMs;
        if (rest >= SlowMs && command.Tally != last.Tally)
        {
            last.Count();
            command.Tally.Add(new LoggedCost(rest, null, null, null, null));
            return;
        }

        // Durations are whole milliseconds, so a difference of one is rounding.
        Repeats++;
        last.Tally.Add(last.Cost with { Milliseconds = last.Cost.Milliseconds + (rest > 1 ? rest : 0) });
    }

    private readonly record struct Target(string Operation, string Namespace);

    private sealed record Entry(ShapeTally Tally, Target Target, LoggedCost Cost, long? End)
    {
        public void Count() => Tally.Add(Cost);
    }

    /// <summary>What a connection has logged of one write. Its command and last statement aren't counted yet.</summary>
    private readonly record struct Write(Entry? Command, Entry? Last, long StatementsMs, long? FirstEnd);
}
