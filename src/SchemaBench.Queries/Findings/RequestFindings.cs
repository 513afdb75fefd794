namespace SchemaBench.Queries;

/// <summary>The findings for all the commands of one request.</summary>
internal static class RequestFindings
{
    private const int ManyRoundTrips = 10;

    public static IEnumerable<Finding> Of(IReadOnlyCollection<SentCommand> sent)
    {
        var plans = sent.SelectMany(command => command.Plans ?? []).ToList();
        var findings = plans
            .GroupBy(plan => plan.Shape)
            .SelectMany(same =>
                PlanFindings.Of(same.MaxBy(plan => plan.DocsExamined + plan.KeysExamined)!, same.Count()))
            .Where(finding => finding.Rule != "covered" || plans.TrueForAll(plan => plan.DocsExamined == 0))
            .DistinctBy(finding => (finding.Rule, finding.Remedy));
        if (sent.Count < ManyRoundTrips)
        {
            return findings;
        }

        var advice = sent.Count(command => command.Name == "getMore") > sent.Count / 2
            ? "Raise the cursor's batch size, or return less."
            : "Send them as one $in, $lookup or bulk write, or embed what is fetched row by row.";
        var message = $"One request makes {Units.Count(sent.Count)} round trips.";
        var excess = MeanWork.DocumentsPerRoundTrip * (sent.Count - 1);
        return findings.Append(new("many-round-trips", message, advice) { Excess = excess });
    }
}
