using SchemaBench.Servers;

namespace SchemaBench.Benchmarks.Harness;

/// <summary>
/// Measures the checker as one measures a test suite: it puts small faults into right designs, and counts how many
/// are caught by random requests alone, and how many with the chosen ones too.
/// </summary>
internal static class FaultTrial
{
    public static IEnumerable<string> UsualStudies() => ((string[])["examples", "benchmarks/Harness/Faults"])
        .Select(folder =>
            Directory.Exists(folder) ? folder : throw new InputException("Run it in the checkout's root."))
        .SelectMany(folder => Directory.GetFiles(folder, "*.yaml").Order(StringComparer.Ordinal))
        .Where(file => Path.GetFileName(file) is not ("pasted.yaml" or "portfolio.yaml" or "slow-query.yaml"));

    public static async Task RunAsync(Server server, IEnumerable<string> files)
    {
        var trials = new List<(string Study, string Kind, FaultOutcome Outcome)>();
        foreach (var file in files)
        {
            var study = StudyFile.Load(file, _ => { }, default);
            await using var judge = new FaultFinder(server, study);
            await judge.RequireAllRightAsync();
            foreach (var design in study.Spec.Designs)
            {
                foreach (var faulty in FaultyDesigns.Of(design))
                {
                    var outcome = await judge.JudgeAsync(design, faulty);
                    trials.Add((study.Name, faulty.Kind, outcome));
                    Console.Error.WriteLine(
                        $"{outcome}: {study.Name}/{design.Name}/{faulty.Operation}: {faulty.Detail}");
                }
            }
        }

        Print("study", trials.ToLookup(trial => trial.Study, trial => trial.Outcome));
        Print("fault", trials.ToLookup(trial => trial.Kind, trial => trial.Outcome));
    }

    private static void Print(string title, ILookup<string, FaultOutcome> groups) => HarnessBenchmarks.Print(
        [title, "made>", "refused>", "no difference>", "left>", "caught at random>", "caught>"],
        groups.Select(group => Row(group.Key, [.. group])).Append(Row("all", [.. groups.SelectMany(group => group)])));

    private static string[] Row(string name, List<FaultOutcome> outcomes)
    {
        int Count(params FaultOutcome[] kinds) => outcomes.Count(kinds.Contains);

        var left = Count(FaultOutcome.CaughtAtRandom, FaultOutcome.Caught, FaultOutcome.Missed);
        string Share(int count) => $"{count} ({100.0 * count / Math.Max(1, left):F1}%)";

        return
        [
            name,
            $"{outcomes.Count}",
            $"{Count(FaultOutcome.Refused)}",
            $"{Count(FaultOutcome.NoDifference)}",
            $"{left}",
            Share(Count(FaultOutcome.CaughtAtRandom)),
            Share(Count(FaultOutcome.CaughtAtRandom, FaultOutcome.Caught)),
        ];
    }
}
