using SchemaBench.Results;

namespace SchemaBench.Reports;

/// <summary>What each suggested index gained, and what it cost.</summary>
internal static class TwinSection
{
    public static IEnumerable<Block> Build(StudyResult study) =>
        from twin in study.Designs
        join original in study.Designs on twin.TwinOf equals original.Name
        from block in Section(study, original, twin)
        select block;

    private static Block[] Section(StudyResult study, DesignResult original, DesignResult twin)
    {
        var before = study.Cases.Where(item => item.Design == original.Name);
        var after = study.Cases.Where(item => item.Design == twin.Name);
        var pairs = before.Join(after, a => a.Label(), b => b.Label(), (a, b) => (Before: a, After: b)).ToList();
        var items = pairs.ConvertAll(pair => $"{pair.Before.Label()}: {Effect(pair.Before, pair.After)}.");
        items.Add($"Indexes take {Units.Bytes(twin.Storage?.IndexBytes)}; "
            + $"they took {Units.Bytes(original.Storage?.IndexBytes)}.");
        if (!pairs.Exists(pair => pair.Before.Kind == OperationKind.Write))
        {
            items.Add("Its price in writes was not measured, as no write operation ran.");
        }

        return
        [
            new Heading($"suggested index: {twin.Name}", 3),
            new Paragraph(twin.Description ?? ""),
            new Bullets(items),
        ];
    }

    private static string Effect(CaseResult before, CaseResult after)
    {
        var work = $"examines {Units.Mean(after.UsualWork()?.DocsExamined)} documents, "
            + $"was {Units.Mean(before.UsualWork()?.DocsExamined)}";
        return (before.Time, after.Time) switch
        {
            _ when after.Status != CaseStatus.Correct => $"{after.Answer()} with the index",
            ({ } old, { } now) => after.TimeOver(before).Verdict() switch
            {
                Speed.Tied => $"tied at {Units.Time(now.MedianNs)}; {work}",
                Speed.Unsure => $"too close to call at {Units.Time(now.MedianNs)}; {work}",
                _ => $"takes {Units.Time(now.MedianNs)}, was {Units.Time(old.MedianNs)}; {work}",
            },
            _ => work,
        };
    }
}
