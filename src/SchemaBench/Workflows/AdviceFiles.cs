using SchemaBench.Advising;
using SchemaBench.Inputs;
using SchemaBench.Queries;
using SchemaBench.Results;

namespace SchemaBench.Workflows;

/// <summary>Writes the advice out: as a study, as a script for mongosh, and as a part of the result.</summary>
/// <param name="study">With the starting design alone.</param>
/// <param name="search">What was tried.</param>
/// <param name="folder">Where the files go.</param>
internal sealed class AdviceFiles(FileStudy study, AdviceSearch search, RunFolder folder)
{
    public const string StudyName = "advised.yaml";

    private DesignSpec Start => study.Spec.Designs[0];

    public static string NameOf(Advice advice, IReadOnlyList<Advice> all) => ReferenceEquals(advice, all[^1])
        ? AdviceResult.DesignName
        : $"{AdviceResult.DesignName}-{advice.Reach.ToString().ToLowerInvariant()}";

    /// <param name="found">The best of each reach, the furthest last.</param>
    public AdviceResult Write(IReadOnlyList<Advice> found)
    {
        var own = Path.GetDirectoryName(Path.GetFullPath(study.FilePath!))!;
        var data = study.Spec.Data.Select(set => set.File is null || Path.IsPathRooted(set.File) ? set : set with
        {
            File = Path.GetRelativePath(RealPath.Of(folder.Path), RealPath.OfFolderOf(Path.Combine(own, set.File)))
                .Replace('\\', '/'),
        });
        var designs = found.Select(advice =>
            advice.Design with { Name = NameOf(advice, found), Description = Describe(advice.Reach) });
        folder.Write(StudyName, StudyWriter.Write(study.Spec with { Data = [.. data], Designs = [Start, .. designs] }));

        var best = found.Count > 0 ? found[^1] : null;
        var created = (best?.Design.IndexesBeyond(Start) ?? []).ConvertAll(index => $"{index}");
        var result = new AdviceResult
        {
            Start = Start.Name,
            Changes = best is null
                ? []
                : [.. Start.Operations.Keys.Select(name => Change(best, name)).OfType<AdvisedChange>()],
            Drops = Start.IndexesBeyond(best?.Design ?? Start).ConvertAll(index =>
                $"{ShellWriter.Collection(index.Collection)}.dropIndex({ShellWriter.Quote(index.Name)})"),
            TurnedDown =
            [
                .. search.TurnedDown
                    .Where(idea => !created.Contains(idea.Idea) && Start.AllIndexes().All(i => $"{i}" != idea.Idea))
                    .Select(idea => Beyond(idea, best)),
            ],
            RanOutOfTime = search.RanOutOfTime,
        };
        folder.Write(ApplyScript.FileName, ApplyScript.Write(result, created, best?.Steps ?? []));
        return result;
    }

    /// <summary>Tells an idea by what sets it apart from the advice.</summary>
    private static RejectedIdea Beyond(RejectedIdea idea, Advice? advice)
    {
        var rest = (advice?.Steps ?? []).Where(step => step.Operation == idea.Operation)
            .SelectMany(step => step.Reasons)
            .Aggregate(idea.Idea, (text, reason) => $"{text} ".Replace($"{reason} ", "").TrimEnd());
        return idea with { Idea = rest == "" ? "Only some of the advised changes." : rest };
    }

    private string Describe(Reach reach) => reach switch
    {
        Reach.Indexes => $"The queries of {Start.Name}, with other indexes.",
        Reach.Queries => $"The documents of {Start.Name}, with rewritten queries and their indexes.",
        _ => $"A schema that stores more than {Start.Name}, so that its reads do less.",
    };

    private AdvisedChange? Change(Advice advice, string operation)
    {
        var (before, after) = ($"{Start.Operations[operation]}", $"{advice.Design.Operations[operation]}");
        var steps = advice.Steps.Where(step => step.Operation == operation).ToList();
        return before == after && !advice.Uses[operation].Any() ? null : new AdvisedChange
        {
            Operation = operation,
            Reasons = before != after && steps.Count == 0
                ? ["It now also keeps the stored copies true."]
                : [.. steps.SelectMany(step => step.Reasons)],
            Before = before,
            After = before == after ? null : after,
            Indexes =
            [
                .. advice.Uses[operation].Select(index => new AdvisedIndex(
                    index.Collection,
                    index.Name,
                    $"{index}",
                    $"It {search.Purposes.GetValueOrDefault(index, "serves the upkeep of the copies")}.")),
            ],
            Assumptions =
            [
                .. steps.SelectMany(step => step.Assumptions)
                    .Select(each => new AdvisedAssumption(each.Text, $"{each.Check}")).Distinct(),
            ],
            Upkeep = [.. steps.Select(step => step.Upkeep).OfType<string>()],
        };
    }
}
