using SchemaBench.Results;

namespace SchemaBench.Analysis;

/// <summary>Pairs up two sides, after making sure that they can be compared.</summary>
internal static class RunComparer
{
    /// <param name="old">The base.</param>
    /// <param name="now">The new side.</param>
    /// <param name="gate">What fails.</param>
    /// <param name="paired">By id, for the cases whose two sides took turns.</param>
    public static Comparison Compare(
        ComparedRun old, ComparedRun now, Gate gate, IReadOnlyDictionary<string, PairedTime>? paired = null)
    {
        RefuseMismatch(old, now);
        var advice = WhyTimeIsAdvice(old, now, gate.IsUpgrade);
        var judge = new ChangeJudge(gate, timeCounts: advice is null, wholeProcess: now.Run is not null);

        // A name stands alone unless either side has it in several jobs.
        var shared = new[] { old, now }
            .SelectMany(side => side.Measurements.CountBy(m => m.Name))
            .Where(count => count.Value > 1)
            .Select(count => count.Key)
            .ToHashSet();
        var cases = Pair(
            ById(old, shared),
            ById(now, shared),
            (id, a, b) => WithDetails(judge.Case(id, a, b, paired?.GetValueOrDefault(id)), a, b));
        if (now.Run?.Incomplete is { } reason)
        {
            cases.Insert(0, judge.Unfinished(reason));
        }

        return new Comparison
        {
            Base = old.Name,
            New = now.Name,
            BaseServer = old.Run?.Environment.Server,
            NewServer = now.Run?.Environment.Server,
            TimeIsAdviceBecause = advice,
            Notes = ComparisonNotes.Of(old, now),
            Cases = cases,
            Storage = Pair(Designs(old), Designs(now), judge.Storage),
        };
    }

    private static Change WithDetails(Change change, ComparedCase? old, ComparedCase? now)
    {
        if (old is not { Status: CaseStatus.Correct } || now is not { Status: CaseStatus.Correct })
        {
            return change;
        }

        return change with
        {
            AnswerChange = now.AnswersDifferFrom(old) ? now.AnswerChange ?? "The digests of its answers differ." : null,
            PlanChanges = PlanChange.Between(old, now),
        };
    }

    private static List<Change> Pair<T>(
        Dictionary<string, T> old,
        Dictionary<string, T> now,
        Func<string, T?, T?, Change> judge)
        where T : class =>
        old.Keys.Union(now.Keys)
            .Select(id => judge(id, old.GetValueOrDefault(id), now.GetValueOrDefault(id)))
            .OrderBy(change => !change.FailsGate)
            .ThenBy(change => change.Status)
            .ThenByDescending(change => WorstRatio(change) ?? change.TimeRatio)
            .ToList();

    private static double? WorstRatio(Change change) => change.Metrics.Values
        .Where(metric => metric.Status == ChangeStatus.Worse)
        .Max(metric => (double?)(metric.Ratio ?? double.MaxValue));

    private static Dictionary<string, ComparedCase> ById(ComparedRun side, HashSet<string> shared) =>
        Numbered(
            side.Measurements.Select(m =>
                (shared.Contains(m.Name) && !string.IsNullOrEmpty(m.Job) ? $"{m.Name} [{m.Job}]" : m.Name, m)));

    private static Dictionary<string, StorageResult> Designs(ComparedRun side) =>
        Numbered(
            from study in side.Run?.Studies ?? []
            from design in study.Designs
            where design.Storage is not null
            select ($"{study.Name}/{design.Name}", design.Storage!));

    /// <summary>What still shares an id is told apart by its place.</summary>
    private static Dictionary<string, T> Numbered<T>(IEnumerable<(string Id, T Value)> items) =>
        items
            .GroupBy(item => item.Id, item => item.Value)
            .SelectMany(twins => twins.Select((value, i) => (i == 0 ? twins.Key : $"{twins.Key} #{i + 1}", value)))
            .ToDictionary();

    private static void RefuseMismatch(ComparedRun old, ComparedRun now)
    {
        if ((old.Run is null) != (now.Run is null))
        {
            var (run, plain) = old.Run is null ? (now, old) : (old, now);
            throw new InputException(
                $"{run.Name} is a SchemaBench run and {plain.Name} a plain BenchmarkDotNet report. "
                + "Give two of one kind; a run's own BenchmarkDotNet reports are in its benchmarkdotnet folder.");
        }

        var differences =
            from a in old.Run?.Studies ?? []
            join b in now.Run?.Studies ?? [] on a.Name equals b.Name
            from fact in Facts(a)
            from other in Facts(b)
            where
                fact.Name == other.Name
                && fact.Value != other.Value
                && (a.Scale == b.Scale || fact.Name is "scale" or "seed")
            select $"{a.Name} has {fact.Name} {fact.Value} in {old.Name} and {other.Value} in {now.Name}";
        if (differences.ToList() is { Count: > 0 } found)
        {
            throw new InputException(
                $"These runs can't be compared: {string.Join("; ", found)}. Run both with the same.");
        }
    }

    private static IEnumerable<(string Name, string Value)> Facts(StudyResult study) =>
        [
            ("scale", study.Scale.ToString().ToLowerInvariant()),
            ("seed", $"{study.Seed}"),
            .. study.Settings.Select(setting => (setting.Key, setting.Value.ToString())),
        ];

    private static string? WhyTimeIsAdvice(ComparedRun old, ComparedRun now, bool isUpgrade) =>
        (old.Run?.Environment, now.Run?.Environment) switch
        {
            var (a, b) when isUpgrade && a?.Server.IsDebugBuild != b?.Server.IsDebugBuild =>
                "only one of the servers is a debug build",
            var (a, b) when !isUpgrade && a?.Server != b?.Server =>
                $"the servers differ: {a!.Server.Describe()}, then {b!.Server.Describe()}"
                    + (a.Server.AddressId == b.Server.AddressId ? "" : " at another address"),
            _ when old.Machine is null || now.Machine is null => "a side doesn't say which machine it ran on",
            _ when old.Machine != now.Machine => "the two sides ran on different machines",
            var (a, b) when a?.Optimized != b?.Optimized => "one side is a Debug build",
            _ => null,
        };
}
