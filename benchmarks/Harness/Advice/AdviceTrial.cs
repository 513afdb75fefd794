using SchemaBench.Analysis;
using SchemaBench.FileStudies;
using SchemaBench.Inputs;
using SchemaBench.Results;
using SchemaBench.Servers;
using SchemaBench.Workflows;

namespace SchemaBench.Benchmarks.Harness;

/// <summary>
/// What <c>advise</c> gains from each study's first design. Its advice is then checked on another seed, where it takes
/// turns with the study's design <c>fixed</c>, if there is one.
/// </summary>
internal static class AdviceTrial
{
    private const string Fixed = "fixed";

    public static IEnumerable<string> UsualStudies() => Directory.Exists("benchmarks/Harness/Advice")
        ? Directory.GetFiles("benchmarks/Harness/Advice", "*.yaml").Order().Append("examples/portfolio.yaml")
        : throw new InputException("Run it in the checkout's root.");

    public static async Task RunAsync(IEnumerable<string> files)
    {
        var rows = new List<string[]>();
        foreach (var file in files)
        {
            using var folder = DataFolder.Temporary();
            var (seconds, _) = await Child.RunAsync("advise", file, "--out", folder.Path);
            var run = ResultReader.Read(folder.Path);
            var reads = new AdvisedDay(run.Studies[0], run.Advice!.Start).Pairs
                .FindAll(pair => pair.Before.Kind != OperationKind.Write);
            rows.Add([
                Path.GetFileNameWithoutExtension(file),
                $"{seconds:F0}",
                reads switch
                {
                    [] => "no advice",
                    [var only] => only.Gain.Describe(),
                    _ => $"{Math.Exp(reads.Average(pair => Math.Log(pair.Gain.Ratio))):F2}x (mean of {reads.Count})",
                },
                reads is [] ? "" : await OnAnotherSeedAsync(file, folder.Path),
            ]);
            Console.Error.WriteLine(string.Join("  ", rows[^1]));
        }

        HarnessBenchmarks.Print(["study", "seconds>", "gain>", "time over fixed's, on another seed>"], rows);
    }

    /// <summary>A wrong answer makes the child fail, and with it this benchmark.</summary>
    private static async Task<string> OnAnotherSeedAsync(string file, string folder)
    {
        static StudySpec Read(string path) => ((FileStudy)StudyFile.Load(path)).Spec;

        var (both, output) = (Path.Combine(folder, "both.yaml"), Path.Combine(folder, "both"));
        var advised = Read(Path.Combine(folder, AdviceFiles.StudyName));
        var rival = Read(file).Designs.Where(design => design.Name == Fixed).ToList();
        File.WriteAllText(
            both, StudyWriter.Write(advised with { Designs = [advised.Designs[0], .. rival, advised.Designs[^1]] }));
        string[] command = rival is [] ? ["verify"] : ["run", "--design", Fixed, "--time-budget", "2s"];
        await Child.RunAsync([.. command, both, "--design", AdviceResult.DesignName, "--seed", "7", "--out", output]);
        return rival is not [] && ResultReader.Read(output).Studies[0].Cases is [var byHand, var own]
            ? own.TimeOver(byHand).Describe()
            : "right";
    }
}
