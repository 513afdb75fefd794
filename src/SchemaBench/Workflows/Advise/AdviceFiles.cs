using SchemaBench.Advising;
using SchemaBench.FileStudies;
using SchemaBench.Inputs;
using SchemaBench.Results;

namespace SchemaBench.Workflows;

/// <summary>Writes the advice out: as a study, as scripts for mongosh, and as a part of the result.</summary>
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
            advice.Annotated with { Name = NameOf(advice, found), Description = Describe(advice.Reach) });
        folder.Write(StudyName, StudyWriter.Write(study.Spec with { Data = [.. data], Designs = [Start, .. designs] }));

        var best = found.Count > 0 ? found[^1] : null;
        var created = (best?.Design.IndexesBeyond(Start) ?? []).ConvertAll(index => $"{index}");
        var described = best is null
            ? new AdviceResult { Start = Start.Name }
            : new AdviceDescription(study.Spec, best, search.Indexes.PurposeOf).Result();
        var result = described with
        {
            TurnedDown =
            [
                .. search.Rejections.Ideas
                    .Where(idea => !created.Contains(idea.Idea) && !IsTaken(idea, best))
                    .Select(idea => Beyond(idea, best)),
            ],
            Declined = search.Rejections.Declined.FindAll(each => !Rules(best, each.Operation).Contains(each.Rule)),
            RanOutOfTime = search.RanOutOfTime,
        };
        foreach (var (name, text) in ShippingScripts.Write(Start, found, result))
        {
            folder.Write(name, text);
        }

        return result;
    }

    private static List<Idea> Steps(Advice? advice, string operation) => advice?.StepsOf(operation) ?? [];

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
}
