using SchemaBench.Analysis;
using SchemaBench.Results;

namespace SchemaBench.Reports;

/// <summary>What <c>advise</c> found: the gain, each change with its price, and what it turned down.</summary>
internal static class AdviceReport
{
    private const int MostTurnedDown = 6;

    /// <summary>Reasons that start so tell less than a price or a counter-example does, and come last.</summary>
    private static readonly string[] Commonplace = ["The planner", "Another choice", "It takes about"];

    /// <summary>Nothing for a run that isn't one of <c>advise</c>.</summary>
    public static Block[] Build(RunResult run)
    {
        if (run is not { Advice: { } advice, Studies: [var study] })
        {
            return [];
        }

        var day = new AdvisedDay(study, advice.Start);
        var faults = study.Cases.Where(item => item.Design == advice.Start && item.Status != CaseStatus.Correct)
            .Select(item => $"{item.Operation} got no advice and no price, as it fails: {item.Message}");
        return
        [
            new Heading($"advice for {study.Name}"),
            .. advice.Changes.Count == 0 ? Nothing(advice) : Gain(study, advice, day),
            new Bullets([.. faults, .. advice.RanOutOfTime ? [OutOfTime] : (string[])[]]),
            .. ShippingSection.Build(study, advice),
            .. advice.Changes.OrderByDescending(change => day.ShareOf(change.Operation))
                .SelectMany(change => Change(study, advice, change, day)),
            .. advice.Drops.Count == 0 ? [] : (Block[])
            [
                new Heading("indexes that a new one replaces", 3),
                new Paragraph(
                    "A new index starts with all their fields, and the figures are without them. The scripts only hide "
                    + "them, which fails any query that names one in a hint. Once all is well, you can drop them:"),
                new Code(string.Join('\n', advice.Drops)),
            ],
            .. TurnedDown(advice),
        ];
    }

    private static string OutOfTime => "Some ideas were left untried for lack of time. A larger --budget tries them.";

    private static Block[] Nothing(AdviceResult advice) =>
        [new Paragraph($"Nothing that was tried makes {advice.Start} clearly faster, so there is no advised design.")];

    private static Block[] Gain(StudyResult study, AdviceResult advice, AdvisedDay day)
    {
        var between = study.Designs.Select(design => design.Name)
            .Except([advice.Start, AdviceResult.DesignName]).ToList();
        string[] Row(AdvisedDay.Pair pair) =>
        [
            pair.Before.Operation,
            Units.Time(pair.Before.Time!.MedianNs),
            .. between.Select(design => Units.Time(day.CaseOf(design, pair.Before.Operation)?.Time?.MedianNs)),
            Units.Time(pair.After.Time!.MedianNs),
            pair.Gain.Inverse().Verdict() switch
            {
                Speed.Faster => $"{pair.Gain.Describe()} as fast",
                Speed.Slower => $"{pair.Gain.Inverse().Describe()} as slow",
                var other => other.ToString().ToLowerInvariant(),
            },
        ];

        var subject = day.Pairs is [var only] ? only.Before.Operation
            : study.DailyMix.Count > 0 ? "a day's work"
            : "one request of each operation";
        return
        [
            new Paragraph($"The advised design does {subject} {day.Gain.Describe()} as fast as {advice.Start}."),
            new Table(
                [
                    "operation", $"{advice.Start}>",
                    .. between.Select(name =>
                        name.EndsWith("indexes", StringComparison.Ordinal) ? "indexes alone>" : "same schema>"),
                    "advised>", "change (95% interval)>",
                ],
                day.Pairs.ConvertAll(Row)),
            new Paragraph(
                $"Its price: {DesignPrice.InWrites(study, AdviceResult.DesignName, advice.Start)}; "
                + $"{DesignPrice.InStorage(study, AdviceResult.DesignName, advice.Start)}."),
            .. between.Where(name => name.EndsWith("indexes", StringComparison.Ordinal) && advice.Scripts.Count > 0)
                .Select(name => new AdvisedDay(study, advice.Start, name).Gain.Describe())
                .Select(gain => new Paragraph($"indexes.js alone gives {gain}, with no change to the application.")),
        ];
    }

    private static Block[] Change(StudyResult study, AdviceResult advice, AdvisedChange change, AdvisedDay day)
    {
        var pair = day.Pairs.Find(each => each.Before.Operation == change.Operation);
        var stored = study.Designs.Find(design => design.Name == AdviceResult.DesignName)?.Storage?.Collections;
        string Size(AdvisedIndex index) =>
            stored?.Find(each => each.Name == index.Collection)?.Indexes.GetValueOrDefault(index.Name) is { } bytes
                ? $" It takes {Units.Bytes(bytes)}."
                : "";

        var share = day.ShareOf(change.Operation);
        return
        [
            new Heading(change.Operation, 3),
            .. pair is null ? [] : (Block[])
            [
                new Paragraph(
                    $"It examines {Examined(pair.After)}, in place of {Examined(pair.Before)}."
                    + RoundTrips(pair)
                    + (pair.After.Evidence is { Requests: > 0 } evidence
                        ? $" It agrees with {advice.Start} on {Units.Count(evidence.Requests, "request")}."
                        : "")
                    + (day.Pairs.Count > 1 && share > 0 ? $" It makes up {share * 100:F0}% of the saving." : "")
                    + (pair.After.IsUnchecked() ? " Its answers are unchecked: see the findings." : "")),
            ],
            new Bullets(change.Reasons),
            .. change.After is null ? [] : (Block[])[new CodeChange(change.Before, change.After)],
            .. change.Indexes.SelectMany(index =>
                (Block[])[new Code(index.Create), new Paragraph(index.Purpose + Size(index))]),
            .. change.Assumptions.SelectMany(each => (Block[])
                [new Paragraph($"It assumes this: {each.Text} This query must find nothing:"), new Code(each.Check)]),
            .. change.Upkeep.Select(text => new Paragraph(text)),
        ];
    }

    private static string RoundTrips(AdvisedDay.Pair pair)
    {
        var (before, after) = (pair.Before.UsualWork()?.RoundTrips, pair.After.UsualWork()?.RoundTrips);
        return before is null || after is null || before == after
            ? ""
            : $" Its round trips are {Units.Mean(after)}, in place of {Units.Mean(before)}.";
    }

    private static string Examined(CaseResult item)
    {
        static string Some(double? mean, string noun) => $"{Units.Mean(mean)} {noun}{(mean == 1 ? "" : "s")}";

        var work = item.UsualWork();
        var scanned = item.Joins.Sum(join => join.DocsScanned);
        var joins = scanned > 0 ? $"up to {Units.Count(scanned)} that a join scans" : "what its joins examine";
        return $"{Some(work?.KeysExamined, "key")} and {Some(work?.DocsExamined, "document")}"
            + (work?.IsLowerBound == true ? $" plus {joins}" : "");
    }

    private static Block[] TurnedDown(AdviceResult advice)
    {
        var lines = advice.TurnedDown.OrderBy(idea => Commonplace.Any(idea.Because.StartsWith))
            .Select(idea => $"{idea.Operation}: {idea.Idea.TrimEnd('.')}. {idea.Because}")
            .Concat(advice.Declined.Select(each => $"{each.Operation}: {each.Rule} doesn't apply, as {each.Reason}."))
            .ToList();
        var rest = lines.Skip(MostTurnedDown).ToList();
        return lines.Count == 0 ? [] :
        [
            new Heading(rest.Count == 0 ? "turned down" : $"turned down ({MostTurnedDown} of {lines.Count})", 3),
            new Bullets([.. lines.Take(MostTurnedDown)]),
            .. rest.Count == 0 ? [] : (Block[])[new Details($"the other {rest.Count}", [new Bullets(rest)])],
        ];
    }
}
