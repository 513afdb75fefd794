using SchemaBench.Results;

namespace SchemaBench.Measuring;

/// <summary>
/// After a load whose writes overlapped, the order in which they took effect is unknown. So an answer may differ from
/// the reference's and still be right, but a copy must agree with its source in any order.
/// </summary>
internal static class CopyAudit
{
    /// <param name="run">The run.</param>
    /// <param name="target">The design after its load.</param>
    /// <param name="difference">From the reference after the writes in the order of their acknowledgement.</param>
    public static async Task<(CaseStatus Status, string Message)> RunAsync(
        StudyRun run, LoadTarget target, string? difference)
    {
        var copies = CopyPlan.AllOf(target.Design);
        var untrue = await UntrueAsync(copies, target.Session);
        if (untrue.Count > 0)
        {
            // A copy that is meant to stay behind, such as a price at the time of sale, does so without overlap too.
            var writes = target.Writes().Select(each => new SentWrite(each.Write, each.Request));
            var unkept = await Replay.AfterAsync(
                run, target.Design, writes, session => UntrueAsync(untrue.Keys, session));
            if (untrue.Keys.Except(unkept.Keys).FirstOrDefault() is { } spoiled)
            {
                return (CaseStatus.Wrong, $"The data is wrong after the load: {untrue[spoiled]}.");
            }
        }

        var kept = string.Join(", ", copies.Except(untrue.Keys).Select(copy => copy.Collection));
        var shown = kept == "" ? "" : $" Building {kept} afresh from the stored documents gives what is stored.";
        return (
            CaseStatus.Skipped,
            "The data is unchecked: the writes overlapped, so their order is unknown. In the order of their "
                + $"acknowledgement, {difference}{shown} `verify --writers` tells a race from another order.");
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
