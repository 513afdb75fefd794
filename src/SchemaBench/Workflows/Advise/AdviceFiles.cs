using SchemaBench.Advising;
using SchemaBench.FileStudies;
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
                .. search.Rejections.Ideas
                    .Where(idea => !created.Contains(idea.Idea) && !IsTaken(idea, best))
                    .Select(idea => Beyond(idea, best)),
            ],
            Declined = search.Rejections.Declined.FindAll(each => !Rules(best, each.Operation).Contains(each.Rule)),
            RanOutOfTime = search.RanOutOfTime,
        };
        folder.Write(ApplyScript.FileName, ApplyScript.Write(result, created, best?.SchemaChanges ?? []));
        return result;
    }

    private static List<Idea> Steps(Advice? advice, string operation) =>
        [.. (advice?.Steps ?? []).Where(step => step.Operation == operation)];

    private static List<string> Rules(Advice? advice, string operation) =>
        [.. Steps(advice, operation).SelectMany(step => step.Rules)];

    /// <summary>An idea may be turned down with one set of indexes, and taken with the next.</summary>
    private static bool IsTaken(RejectedIdea idea, Advice? advice) =>
        Steps(advice, idea.Operation).Exists(step => step.Rules.Count > 0 && step.Describe() == idea.Idea);

    /// <summary>Tells an idea by what sets it apart from the advice.</summary>
    private static RejectedIdea Beyond(RejectedIdea idea, Advice? advice)
    {
        var rest = Steps(advice, idea.Operation).SelectMany(step => step.Reasons)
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
        var steps = Steps(advice, operation);
        var uses = advice.Uses.Where(use => use.Operation == operation).ToList();
        if (before == after && uses.Count == 0)
        {
            return null;
        }

        var reasons = steps.SelectMany(step => step.Reasons).ToList();
        var ofIndexes = uses.Select(use => use.Assumption).OfType<Assumption>();
        var assumptions = Assumption.Strongest([.. steps.SelectMany(step => step.Assumptions), .. ofIndexes]);
        return new AdvisedChange
        {
            Operation = operation,
            Rules = Rules(advice, operation),
            Reasons = before != after && reasons.Count == 0 ? ["It now also keeps the stored copies true."] : reasons,
            Before = before,
            After = before == after ? null : after,
            Indexes = uses.ConvertAll(use => Describe(use.Index)),
            Assumptions = assumptions.ConvertAll(each => new AdvisedAssumption(each.Text, $"{each.Check}")),
            Upkeep = [.. steps.Select(step => step.Schema?.Upkeep).OfType<string>()],
        };
    }

    private AdvisedIndex Describe(IndexSpec index)
    {
        var purpose = search.Indexes.PurposeOf(index) ?? "finds the stored rows, however many there come to be";
        return new(index.Collection, index.Name, $"{index}", $"It {purpose}.");
    }
}
