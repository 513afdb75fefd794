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

    private const int StepsForARow = 10;
    private const int CommandsForARow = 5;

    /// <summary>Allocating takes time that no step counts, as when one statement copies a long text.</summary>
    private const int BytesForAStep = 128;

    /// <summary>Ten times what a step usually takes, so that a slow processor makes no script a runaway.</summary>
    private static readonly TimeSpan TimeForAStep = TimeSpan.FromMicroseconds(2);

    private volatile bool isOutOfTime;
    private long steps;
    private long commands;
    private long mostRows;
    private long heapAtStart;
    private long allocatedAtStart;
    private long nextLook;

    /// <summary>
    /// By the wall clock, so it is far beyond <see cref="MostWork"/>. It frees the thread of a script given up on.
    /// </summary>
    public static TimeSpan RegexTime { get; } = TimeSpan.FromMinutes(1);

    public long MostSteps { get; init; } = 10_000_000;

    public int MostMegabytes { get; init; } = 256;

    public int BaseCommands { get; init; } = 2000;

    /// <summary>Processor time that no step accounts for, as inside a regular expression.</summary>
    public TimeSpan MostWork { get; init; } = TimeSpan.FromSeconds(10);

    public string OutOfMemory => $"The script passed its limit of {MostMegabytes} MB of memory.";

    public string OutOfTime => $"The script passed its limit of {MostWork.TotalSeconds} seconds of its own work. "
        + "Does a regular expression, a search of a long text or a huge number take that long?";

    public void Start()
    {
        (steps, commands, mostRows, nextLook, isOutOfTime) = (0, 0, 0, (long)MostMegabytes << 20, false);
        (heapAtStart, allocatedAtStart) = (GC.GetTotalMemory(false), GC.GetAllocatedBytesForCurrentThread());
    }

    /// <summary>Any thread may call this. With true, the script stops at its next step.</summary>
    /// <param name="worked">The processor time that the request has taken.</param>
    public bool StopIfOver(TimeSpan worked) => isOutOfTime |= worked > MostWork + (TimeForAStep * steps);

    public override void Check()
    {
        if (isOutOfTime)
        {
            throw new ScriptStopException(OutOfTime);
        }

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
        Check();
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
