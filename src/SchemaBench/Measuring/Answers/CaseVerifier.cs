using System.Diagnostics;
using SchemaBench.Queries;
using SchemaBench.Results;

namespace SchemaBench.Measuring;

/// <summary>Checks one case's answers, and counts the work of its first request.</summary>
internal sealed class CaseVerifier(StudyRun run, Case item, RightAnswers right)
{
    private readonly CaseResult result = new()
    {
        Design = item.Design.Name,
        Operation = item.Operation.Name,
        Kind = item.Operation is IRead ? OperationKind.Read : OperationKind.Write,
        Parameters = new(item.Parameters),
        Status = CaseStatus.Correct,
    };

    private TimeSpan requestTime;
    private TimeSpan prepareTime;

    public async Task<CaseResult> RunAsync()
    {
        try
        {
            if (run.WhySkipped(item.Design) is { } reason)
            {
                (result.Status, result.Message) = (CaseStatus.Skipped, reason);
            }
            else if (await FirstDifferenceAsync() is { } difference)
            {
                (result.Status, result.Message) = (CaseStatus.Wrong, difference);
            }
            else
            {
                run.Correct[item] = (result, requestTime, prepareTime);
            }
        }
        catch (Exception error)
        {
            (result.Status, result.Message) = await FaultJudge.JudgeAsync(error, run.Server, run.Token);
        }

        return result;
    }

    private async Task<string?> FirstDifferenceAsync()
    {
        var database = await run.Fixture.ForCaseAsync(item, run.Token);
        var recorder = new WorkRecorder(run.Server.Client.GetDatabase(database.Name), ExplainLimit(), run.Token);
        using var session = run.Open(item.Design, database, recorder.Attach);
        var checker = new AnswerChecker(session, item.Design, right);
        var difference = item.Operation is IRead read
            ? await CheckReadAsync(read, session, recorder, checker)
            : await CheckWriteAsync(session, recorder, checker);
        database.Writes = right.Writes.Count;
        result.AnswersChecked = checker.Checked;
        result.Work = recorder.Work;
        result.StockPlan = run.Server.Info.EmbeddedEngine ? StockPlan.Difference(recorder.Plans) : null;
        result.Commands.AddRange(recorder.Commands);
        result.Findings.AddRange(RequestFindings.Of(recorder.Sent));
        result.AnswersDigest = difference is null && item.Operation is IRead { HasOracle: false }
            ? checker.AnswersDigest
            : null;
        if (difference is null && await WhyNothingWasCheckedAsync(checker, recorder) is var (cause, remedy))
        {
            result.Findings.Add(new Finding("nothing-checked", $"Warning: nothing was checked, as {cause}.", remedy));
        }

        return difference;
    }

    /// <summary>An explain also runs the plans that lose. Atlas's shared tiers allow five minutes at most.</summary>
    private TimeSpan ExplainLimit() => TimeSpan.FromSeconds(
        Math.Min(2 * run.Timeout.TotalSeconds, run.Server.Info.SharedTier ? 300 : double.MaxValue));

    private async Task<(string Cause, string Remedy)?> WhyNothingWasCheckedAsync(
        AnswerChecker checker, WorkRecorder recorder)
    {
        if (checker.Checked == 0)
        {
            return ("no read follows this write", "Give the design a read that shows it.");
        }

        if (item.Operation is IWrite && recorder.WritesMatchedNothing)
        {
            return ("no request of this write matched a document", "Draw its parameters from the data.");
        }

        var provedSomething = item.Operation is IWrite ? await checker.ShowedTheWritesAsync() : checker.SawData;
        if (!provedSomething)
        {
            return checker.SawData
                ? ("this write changed no answer that was compared", "Add a read that returns what it writes.")
                : ("every answer was empty", "Draw the parameters from the data, so that requests match some.");
        }

        if (!checker.HadRival)
        {
            return item.Operation is IWrite
                ? ("no other design does both this write and a read of this design", "Give another design both.")
                : ("no other design does the same operation", "Add a second design to compare it with.");
        }

        return null;
    }

    private async Task<string?> CheckReadAsync(
        IRead read,
        DesignSession session,
        WorkRecorder recorder,
        AnswerChecker checker)
    {
        var source = run.Workload.Source;
        var requests = read.RequestsFor(source, item.Parameters);
        var started = Stopwatch.GetTimestamp();
        var first = await recorder.RecordAsync(() => session.AskAsync(item.Handler, requests[0]));
        var firstTime = Stopwatch.GetElapsedTime(started);
        var difference = await checker.CompareAsync(read, requests[0], first);
        foreach (var request in requests.Take(read.CheckedRequests).Skip(1))
        {
            difference ??= await checker.CheckAsync(read, request);
        }

        requestTime = firstTime < checker.Quickest ? firstTime : checker.Quickest;
        foreach (var request in read.EdgeCasesFor(source, item.Parameters))
        {
            difference ??= await checker.CheckAsync(read, request);
        }

        await recorder.ExplainAsync();
        return difference;
    }

    private async Task<string?> CheckWriteAsync(DesignSession session, WorkRecorder recorder, AnswerChecker checker)
    {
        foreach (var (number, (_, request)) in right.Writes.Index())
        {
            var started = Stopwatch.GetTimestamp();
            await session.PrepareAsync(item.Handler, request);
            prepareTime = Stopwatch.GetElapsedTime(started);

            started = Stopwatch.GetTimestamp();
            if (number == 0)
            {
                await recorder.RecordAsync(() => session.AskAsync(item.Handler, request), explainFirst: true);
            }
            else
            {
                await session.AskAsync(item.Handler, request);
            }

            requestTime = Stopwatch.GetElapsedTime(started);
        }

        foreach (var check in right.ChecksFor(item.Design))
        {
            if (await checker.CheckAsync(check.Read, check.Request) is { } difference)
            {
                return $"After {Units.Count(right.Writes.Count, "request")} of {item.Operation.Name}, {difference}";
            }
        }

        return null;
    }
}
