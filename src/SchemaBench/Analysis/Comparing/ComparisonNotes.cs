using SchemaBench.Results;

namespace SchemaBench.Analysis;

/// <summary>What a reader of a comparison must know, and that can't fail the gate.</summary>
internal static class ComparisonNotes
{
    private const int MostNamed = 5;

    public static List<string> Of(ComparedRun old, ComparedRun now) =>
    [
        .. OtherAnswers(old, now)
            .Concat(FaultyBase(old))
            .Concat(OfSide(old))
            .Concat(OfSide(now))
            .Concat(Unpaired(old, now))
            .Concat(NewStudies(old, now))
            .Distinct(),
    ];

    /// <summary>Without an oracle, a query that now returns less would only look faster.</summary>
    private static IEnumerable<string> OtherAnswers(ComparedRun old, ComparedRun now)
    {
        var names = CorrectPairs(old, now)
            .Where(pair => pair.New.AnswersDifferFrom(pair.Old))
            .Select(pair => pair.Old.Name)
            .ToList();
        if (names.Count > 0)
        {
            yield return $"Warning: the answers changed in {Some(names)}, so the figures are not like for like. "
                + "Check that the change to the query, the data or the server was meant.";
        }
    }

    /// <summary>Such a case has no figures, so it would pass the gate however slow it has become.</summary>
    private static IEnumerable<string> FaultyBase(ComparedRun old)
    {
        var faulty = old.Measurements.Where(m => m.Status is CaseStatus.Wrong or CaseStatus.Failed).ToList();
        if (faulty.Count > 0)
        {
            yield return $"Warning: {old.Name} has no figures to compare with for "
                + $"{Some(faulty.ConvertAll(m => m.Name))}, which gave wrong answers or failed. {faulty[0].Message}";
        }
    }

    private static string Some(List<string> names) => string.Join(", ", names.Take(MostNamed))
        + (names.Count > MostNamed ? $" and {names.Count - MostNamed} more" : "");

    private static IEnumerable<string> OfSide(ComparedRun side)
    {
        string?[] notes =
        [
            side.Run?.Incomplete is { } reason ? $"{side.Name} ended early: {reason}" : null,
            side.Run?.Studies.Exists(study => study.Loads.Count > 0) == true
                ? $"The load figures in {side.Name} are not compared; `report` draws them side by side."
                : null,
        ];
        return side.Notes.Concat(notes.OfType<string>());
    }

    private static IEnumerable<string> NewStudies(ComparedRun old, ComparedRun now) =>
        from study in now.Run?.Studies ?? []
        where !old.Run!.Studies.Exists(other => other.Name == study.Name)
        select $"{old.Name} has no study {study.Name}, so nothing in it was compared.";

    /// <summary>Figures that only one side has can't fail the gate, which a reader must be told.</summary>
    private static IEnumerable<string> Unpaired(ComparedRun old, ComparedRun now)
    {
        (string Name, Func<ComparedCase, object?> Read)[] figures =
        [
            ("time", m => m.Time),
            ("allocations", m => m.AllocatedBytes),
            ("work counts", m => m.Work?.DocsExamined),
        ];
        var pairs = CorrectPairs(old, now).ToList();
        return from figure in figures
               let count = pairs.Count(pair => (figure.Read(pair.Old) is null) != (figure.Read(pair.New) is null))
               where count > 0
               select $"Only one side has {figure.Name} for {Units.Count(count, "case")}, so that was not compared.";
    }

    private static IEnumerable<(ComparedCase Old, ComparedCase New)> CorrectPairs(ComparedRun old, ComparedRun now) =>
        old.Measurements
            .Join(now.Measurements, m => (m.Name, m.Job), m => (m.Name, m.Job), (a, b) => (Old: a, New: b))
            .Where(pair => pair is { Old.Status: CaseStatus.Correct, New.Status: CaseStatus.Correct });
}
