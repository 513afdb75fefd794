using System.Diagnostics;
using SchemaBench.Queries;
using SchemaBench.Results;
using SchemaBench.Servers;

namespace SchemaBench.Measuring;

/// <summary>One case while its answers are checked: its connection, what has been seen, and its result.</summary>
internal sealed class CaseCheck(StudyRun run, Case item) : IDisposable
{
    private readonly List<double> requestTicks = [];
    private DesignSession? session;

    public Case Case => item;

    public CaseResult Result { get; } = new()
    {
        Design = item.Design.Name,
        Operation = item.Operation.Name,
        Kind = item.Operation is IRead ? OperationKind.Read : OperationKind.Write,
        Parameters = new(item.Parameters),
        Status = run.WhySkipped(item.Design) is null ? CaseStatus.Correct : CaseStatus.Skipped,
        Message = run.WhySkipped(item.Design),
    };

    public bool IsCorrect => Result.Status == CaseStatus.Correct;

    public bool IsFinished { get; private set; }

    public DesignSession Session => session!;

    public SeededDatabase Database { get; private set; } = null!;

    public WorkRecorder Recorder { get; private set; } = null!;

    public AnswerChecker Checker { get; private set; } = null!;

    /// <summary>For a write, once its drawn requests have been read.</summary>
    public StoredChecker? Stored { get; set; }

    public RotationWork Work { get; } = new();

    public Evidence Evidence { get; set; } = new();

    /// <summary>The request of the case's own operation that a fault would now be due to, if that is known.</summary>
    public object? Suspect { get; set; }

    /// <summary>For a write: the read that was asked last.</summary>
    public ReadCheck? LastRead { get; set; }

    public TimeSpan PrepareTime { get; set; }

    /// <summary>Whether its answers have only been compared with its own.</summary>
    public bool IsOwnReference => References.All(reference => reference == item.Design);

    private IEnumerable<Design?> References =>
        Stored is { Reference: { } other, HasRival: true } ? Checker.References.Union([other]) : Checker.References;

    public async Task OpenAsync(RightAnswers right)
    {
        Database = await run.Fixture.ForCaseAsync(item, run.Token);
        Recorder = run.NewRecorder(Database);
        session = run.OpenWatched(item.Design, Database, Recorder.Attach);
        Checker = new AnswerChecker(session, item.Design, right);
    }

    /// <summary>For a write: goes back to freshly seeded data.</summary>
    public async Task StartAfreshAsync(RightAnswers right)
    {
        await run.Fixture.DropWrittenAsync(item.Design, item.Operation.Name);
        Database = await run.Fixture.ForCaseAsync(item, run.Token);
        Session.Use(Database.Name);
        Checker.Right = right;
    }

    /// <summary>
    /// Runs a step that gives the first difference or null, unless an earlier one has settled the case.
    /// </summary>
    public async Task StepAsync(Func<Task<string?>> step)
    {
        try
        {
            var difference = IsCorrect ? await step() : null;
            run.Server.Outages.ThrowIfAny();
            if (difference is not null)
            {
                (Result.Status, Result.Message) = (CaseStatus.Wrong, difference);
            }
        }
        catch (Exception error)
        {
            (Result.Status, Result.Message) = await FaultJudge.JudgeAsync(error, run.Server, run.Token);
        }
    }

    /// <summary>Notes how long a request takes, for planning the timing.</summary>
    public async Task<object?> AskAsync(object request)
    {
        var started = Stopwatch.GetTimestamp();
        var answer = await Session.AskAsync(item.Handler, request);
        requestTicks.Add(Stopwatch.GetElapsedTime(started).Ticks);
        return answer;
    }

    public async Task FinishAsync()
    {
        await StepAsync(async () =>
        {
            Result.Findings.AddRange(await AnswerFindings.OfAsync(item, Checker, Stored, Recorder));
            return null;
        });
        if (Result.Status is CaseStatus.Correct or CaseStatus.Wrong)
        {
            Work.WriteTo(Result, run.Server.Info);
            Result.AnswersChecked = Checker.Checked;
            var others = References.OfType<Design>().Where(other => other != item.Design);
            Result.Evidence = IsOwnReference
                ? null
                : Evidence with { References = [.. others.Select(d => d.Name)], Collections = Stored?.Shown ?? [] };
        }

        if (IsCorrect)
        {
            run.Correct[item] = (Result, TimeSpan.FromTicks((long)Averages.Median(requestTicks)), PrepareTime);
        }
        else
        {
            (Result.AnswersDigest, Result.AnswersDigestInAnyOrder) = (null, null);
            Result.Repeat = Result.IsFault() ? RepeatCommand.For(run.Workload, item, Suspect) : null;
        }

        IsFinished = true;
    }

    public void Dispose() => Interlocked.Exchange(ref session, null)?.Dispose();
}
