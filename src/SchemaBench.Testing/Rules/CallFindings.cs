using SchemaBench.Queries;

namespace SchemaBench.Testing;

/// <summary>The findings of a whole call. Statements of one shape share theirs.</summary>
internal static class CallFindings
{
    /// <summary>Two of a kind are often just two things, such as the accounts of a transfer.</summary>
    private const int ManyRepeats = 3;

    public static IEnumerable<WorkFinding> Of(IReadOnlyList<RoundTrip> trips) =>
        Repeats(trips).Concat(OfPlans(trips)).Concat(NotExplained(trips));

    private static IEnumerable<WorkFinding> Repeats(IReadOnlyList<RoundTrip> trips) =>
        from trip in trips
        where trip.Statements.Count > 0
        group trip.Statements[0] by trip.Statements[0].Shape into same
        where same.Count() >= ManyRepeats
        select new WorkFinding(same.First().Text, new Finding(
            RuleNames.ManyRoundTrips,
            $"A command of this shape was sent {Units.Count(same.Count(), "time")}, as in a loop over rows.",
            same.First().Sent.Kind >= CommandKind.Insert
                ? "Send them in one InsertMany or BulkWrite, and make a bulk write unordered if it mixes kinds."
                : "Fetch them all at once, with $in (Filter.In, or Contains in LINQ) or with a $lookup."));

    private static IEnumerable<WorkFinding> OfPlans(IReadOnlyList<RoundTrip> trips) =>
        from statement in trips.SelectMany(trip => trip.Statements)
        where statement.Findings.Count > 0
        group statement by statement.Shape into same
        from finding in same.SelectMany(statement => statement.Findings).DistinctBy(f => (f.Rule, f.Message, f.Remedy))
        select new WorkFinding(same.First().Text, finding);

    private static IEnumerable<WorkFinding> NotExplained(IReadOnlyList<RoundTrip> trips) =>
        from trip in trips.DistinctBy(trip => trip.NotExplained)
        where trip.NotExplained is not null
        select new WorkFinding(trip.Text, new Finding(
            RuleNames.NotExplained,
            trip.NotExplained!,
            "Its work is unknown. Mend the cause, or move the command out of the measured call."));
}
