namespace SchemaBench.Measuring;

/// <summary>Says which of the cases that were taking turns has failed.</summary>
internal sealed class TurnFailedException(Case item, Exception cause) : Exception(cause.Message, cause)
{
    public Case Case => item;

    /// <summary>Puts the fault in the case's result, or throws if it is the whole run that can't go on.</summary>
    public async Task ReportAsync(StudyRun run)
    {
        var result = run.Correct[item].Result;
        (result.Status, result.Message) = await FaultJudge.JudgeAsync(InnerException!, run.Server, run.Token);
        (result.Time, result.AllocatedBytes) = (null, null);
    }
}
