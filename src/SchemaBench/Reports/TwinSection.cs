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
        items.Add($"What it adds takes {Units.Bytes(AddedBytes(original.Storage, twin.Storage))} on disk.");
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

    /// <summary>
    /// The new indexes' own sizes. The two totals would not do: each checkpoint during seeding leaves free space in a
    /// file, so the indexes that both have can differ by more than the new ones take.
    /// </summary>
    private static long? AddedBytes(StorageResult? original, StorageResult? twin)
    {
        if (original is null || twin?.IndexBytes is null)
        {
            return null;
        }

        return original.Collections
            .Join(twin.Collections, old => old.Name, now => now.Name, (old, now) => (old, now))
            .SelectMany(pair => pair.now.Indexes.ExceptBy(pair.old.Indexes.Keys, index => index.Key))
            .Sum(index => index.Value);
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
