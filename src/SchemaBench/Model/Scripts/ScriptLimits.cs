using Jint;

namespace SchemaBench;

/// <summary>
/// What one request of a script may use. Steps and commands are counted and not timed, so that a script which passes
/// on one machine passes on all.
/// </summary>
internal sealed class ScriptLimits : Constraint
{
    public const int MostNestedCalls = 200;
    public const uint MostItems = 10_000_000;

    private const long MostSteps = 10_000_000;
    private const int StepsForARow = 10;
    private const int MostMegabytes = 256;
    private const int BaseCommands = 2000;
    private const int CommandsForARow = 5;

    /// <summary>Allocating takes time that no step counts, as when one statement copies a long text.</summary>
    private const int BytesForAStep = 128;

    private long steps;
    private long commands;
    private long mostRows;
    private long heapAtStart;
    private long allocatedAtStart;
    private long nextLook;

    public static TimeSpan RegexTime { get; } = TimeSpan.FromSeconds(2);

    public static string OutOfMemory => $"The script passed its limit of {MostMegabytes} MB of memory.";

    public void Start()
    {
        (steps, commands, mostRows, nextLook) = (0, 0, 0, (long)MostMegabytes << 20);
        (heapAtStart, allocatedAtStart) = (GC.GetTotalMemory(false), GC.GetAllocatedBytesForCurrentThread());
    }

    public override void Check()
    {
        var allocated = GC.GetAllocatedBytesForCurrentThread() - allocatedAtStart;
        if (allocated > nextLook)
        {
            // Most of what was allocated may be garbage by now.
            nextLook = allocated + (MostMegabytes << 18);
            if (HasGrown(collect: false) && HasGrown(collect: true))
            {
                throw new ScriptStopException(OutOfMemory);
            }
        }

        if (++steps + (allocated / BytesForAStep) > MostSteps)
        {
            throw new ScriptStopException(
                $"The script passed its limit of {Units.Count(MostSteps, "step")}. Does a loop here never end?");
        }
    }

    /// <summary>The interpreter may call this in the middle of a script, so it does nothing.</summary>
    public override void Reset() { }

    /// <summary>A query for each row of a result is slow, but it ends.</summary>
    public void CountCommand()
    {
        if (++commands > BaseCommands + (CommandsForARow * mostRows))
        {
            throw new ScriptStopException(
                $"The script passed its limit of {Units.Count(commands - 1, "command")}. Does a loop here never end?");
        }
    }

    /// <param name="count">Rows that have just arrived.</param>
    /// <param name="ofResult">All rows of the same result so far.</param>
    public void CountRows(int count, long ofResult)
    {
        (steps, mostRows) = (steps + (count * StepsForARow), Math.Max(mostRows, ofResult));
        Check();
    }

    private bool HasGrown(bool collect) => GC.GetTotalMemory(collect) - heapAtStart > (long)MostMegabytes << 20;
}
