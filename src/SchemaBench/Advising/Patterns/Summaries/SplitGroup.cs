using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>A pipeline up to its group, split into what can be done ahead and what each request decides.</summary>
/// <param name="site">The pipeline.</param>
/// <param name="place">That of its first <c>$group</c>.</param>
internal sealed class SplitGroup(GroupSite site, int place)
{
    private bool orderIsStored = true;

    /// <summary>The stages that are the same for all requests, without the sorts.</summary>
    public List<Stage> Steps { get; } = [];

    /// <summary>The rest of its filters.</summary>
    public List<KeyTest> Tests { get; } = [];

    /// <summary>The last sort before the group; empty if there is none.</summary>
    public BsonDocument Order { get; private set; } = [];

    public Stage Group => site.Stages[place];

    /// <summary>The expression that it groups by.</summary>
    public BsonValue Key => Group.Fields["_id"];

    /// <summary>The stages after the group.</summary>
    public Stage[] Rest => site.Stages[(place + 1)..];

    /// <summary>Whether the order can be told from a row's fields as they reach the group.</summary>
    public bool KeepsOrder =>
        orderIsStored && (Order.ElementCount == 0 || !Steps.Exists(step => step.Name == "$unwind"));

    /// <summary>
    /// The paths at which it tells a missing value from null: those in $expr, and those of a group by several fields.
    /// </summary>
    public IEnumerable<string> ExactPaths =>
    [
        .. Tests.Where(test => test.Written.Expression is not null).Select(test => test.Field),
        .. Key is BsonDocument { ElementCount: > 1 } || Key.Children().Any(part => part.IsObject())
            ? Expressions.Paths(Key)
            : [],
    ];

    /// <summary>It declines unless each document reaches a group on its own, whatever the others are.</summary>
    public static SplitGroup? Of(GroupSite site)
    {
        var place = Array.FindIndex(site.Stages, GroupSite.IsGroup);
        var split = new SplitGroup(site, place);
        foreach (var stage in site.Stages[..place])
        {
            if (split.Add(stage) is { } reason)
            {
                return site.Scope.Input.Decline<SplitGroup>(reason);
            }
        }

        return split;
    }

    /// <summary>Takes a stage in, or gives the reason why it can't.</summary>
    private string? Add(Stage stage)
    {
        switch (stage.Name)
        {
            case "$match":
                return AddFilter(stage.Conjuncts);
            case "$sort":
                Order = stage.Fields;
                orderIsStored = site.Scope.VaryingPart(stage.Body) is null;
                return null;
            case "$unwind" or "$set" or "$addFields" or "$unset" or "$project":
                return AddStep(stage);
            default:
                return $"{stage.Name} comes before the group";
        }
    }

    private string? AddFilter(List<Predicate> conjuncts)
    {
        var same = new List<Predicate>();
        foreach (var conjunct in conjuncts)
        {
            if (site.Scope.VaryingPart(conjunct) is not { } part)
            {
                same.Add(conjunct);
            }
            else if (KeyTest.Of(conjunct) is { } test)
            {
                Tests.Add(test);
            }
            else
            {
                return $"the filter's {conjunct.Operator} depends on {part}, and does more than compare one field";
            }
        }

        Steps.AddRange(Filters.Match(same));
        return null;
    }

    private string? AddStep(Stage stage)
    {
        if (site.Scope.VaryingPart(stage.Body) is { } part)
        {
            return $"the {stage.Name} before the group depends on {part}";
        }

        var tested = Tests.Select(test => test.Field).Append(site.ForeignField).OfType<string>();
        if (tested.FirstOrDefault(field => !stage.Preserves(field)) is { } changed)
        {
            return $"{stage.Name} changes {changed} after the filter has tested it";
        }

        orderIsStored &= Order.Names.All(stage.Preserves);
        Steps.Add(stage);
        return null;
    }
}
