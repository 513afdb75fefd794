using SchemaBench.Measuring;
using SchemaBench.Results;

namespace SchemaBench.Advising;

/// <summary>Puts a design through the same check as <c>verify</c>, against the starting design's answers.</summary>
internal sealed class AnswerCheck(Lab lab)
{
    private readonly Dictionary<string, CaseResult> known = [];

    /// <summary>Null if the operation is right; otherwise a sentence on what is wrong.</summary>
    public async Task<string?> FaultAsync(DesignSpec design, string operation)
    {
        // A write is judged by what all the reads give after it.
        var judged = lab.IsWrite(operation) ? lab.Operations.Prepend(operation) : [operation];
        var key = Digest.Of(judged.Select(name => design.KeyOf(name)));
        if (!known.TryGetValue(key, out var result))
        {
            known[key] = result = await CheckAsync(design, lab.Operation(operation));
        }

        if (result.Status != CaseStatus.Correct)
        {
            return result.Message;
        }

        var isRewritten = design.Operations[operation] != lab.Start.Operations[operation];
        return isRewritten && !lab.IsWrite(operation) && result.IsUnchecked()
            ? "Every answer was empty, so nothing would show that it is right."
            : null;
    }

    private async Task<CaseResult> CheckAsync(DesignSpec design, Operation operation)
    {
        var (run, runnable) = (lab.Run, lab.Runnable(design with { Name = "idea" }));
        run.Fixture.Borrow(runnable, (await lab.DatabaseAsync(design, Copy.Frozen)).Name);
        var item = new Case(run.Workload.Study, runnable, operation, new Dictionary<string, string>());
        using var check = new CaseCheck(run, item);
        if (operation is IWrite write)
        {
            await new WriteVerifier(run, write).RunAsync([check], _ => { });
            await run.Fixture.DropWrittenAsync(runnable, write.Name);
        }
        else
        {
            await ReadVerifier.RunAsync(run, [check], _ => { });
        }

        return check.Result;
    }
}
