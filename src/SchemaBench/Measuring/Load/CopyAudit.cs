namespace SchemaBench.Measuring;

/// <summary>
/// After a load whose writes overlapped, the order in which they took effect is unknown. So an answer may differ from
/// the reference's and still be right, but a copy must agree with its source in any order.
/// </summary>
internal static class CopyAudit
{
    /// <summary>A clause on the first copy that overlap has spoiled, if any; and the true copies.</summary>
    public static async Task<(string? Spoiled, List<string> True)> RunAsync(StudyRun run, LoadTarget target)
    {
        var copies = CopyPlan.AllOf(target.Design);
        var untrue = await UntrueAsync(copies, target.Session);

        // A copy that is meant to stay behind, such as a price at the time of sale, does so without overlap too.
        var writes = target.Writes().Select(each => new SentWrite(each.Write, each.Request));
        var unkept = untrue.Count == 0
            ? []
            : await WriteReplay.AfterAsync(run, target.Design, writes, session => UntrueAsync(untrue.Keys, session));
        return (
            untrue.Keys.Except(unkept.Keys).Select(copy => untrue[copy]).FirstOrDefault(),
            [.. copies.Except(untrue.Keys).Select(copy => copy.Collection)]);
    }

    private static async Task<Dictionary<CopyPlan, string>> UntrueAsync(
        IEnumerable<CopyPlan> copies, DesignSession session)
    {
        var untrue = new Dictionary<CopyPlan, string>();
        foreach (var copy in copies)
        {
            if (await copy.DifferenceAsync(session) is { } difference)
            {
                untrue[copy] = difference;
            }
        }

        return untrue;
    }
}
