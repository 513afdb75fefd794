using SchemaBench.Results;

namespace SchemaBench.Measuring;

/// <summary>Finds the one request, among all that a write was sent, that makes an answer wrong.</summary>
/// <param name="run">The run.</param>
/// <param name="write">The operation.</param>
/// <param name="sendAndRead">Sends a design the writes that the answers follow, and gives its first difference.</param>
internal sealed class WriteCulprit(StudyRun run, IWrite write, Func<CaseCheck, RightAnswers, Task<string?>> sendAndRead)
{
    /// <summary>Names a request as the cause of a wrong answer only if it gives one alone, on fresh data.</summary>
    public async Task NarrowDownAsync(CaseCheck check)
    {
        if (check.Result.Status != CaseStatus.Wrong)
        {
            return;
        }

        var message = await AloneAsync(check);
        if (message is null && check.LastRead is { } read)
        {
            // The read met what another write than the one it was aimed at had left behind.
            check.Suspect = await FirstToSpoilAsync(check.Case, read, check.Checker.Right.Writes);
            message = await AloneAsync(check);
        }

        check.Suspect = message is null ? null : check.Suspect;
        check.Result.Message = message ?? check.Result.Message;
    }

    /// <summary>The fault that follows the suspect alone, if it too is in a read, or in stored documents.</summary>
    private async Task<string?> AloneAsync(CaseCheck check)
    {
        var (item, request) = (check.Case, check.Suspect);
        if (request is null)
        {
            return null;
        }

        await run.Fixture.DropWrittenAsync(item.Design, write.Name);
        await using var right = new RightAnswers(run, [(write, request)]);
        using var alone = new CaseCheck(run, item);
        await alone.StepAsync(() => sendAndRead(alone, right));
        var isAlike = (alone.LastRead is null) == (check.LastRead is null);
        return alone.Result.Status == CaseStatus.Wrong && isAlike ? alone.Result.Message : null;
    }

    private async Task<object?> FirstToSpoilAsync(Case item, ReadCheck read, IEnumerable<(IWrite, object)> writes)
    {
        await run.Fixture.DropWrittenAsync(item.Design, write.Name);
        await using var right = new RightAnswers(run, []);
        using var again = new CaseCheck(run, item);
        await again.StepAsync(async () =>
        {
            await again.OpenAsync(right);
            foreach (var (_, request) in writes)
            {
                again.Suspect = request;
                await right.TryWriteAsync(write, request);
                await again.AskAsync(request);
                if (await again.Checker.CheckAsync(read.Read, read.Request) is { } difference)
                {
                    return difference;
                }
            }

            return null;
        });
        return again.Result.Status == CaseStatus.Wrong ? again.Suspect : null;
    }
}
