using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>A pipeline up to its group, split into what can be done ahead and what each request decides.</summary>
/// <param name="Steps">The stages that are the same for all requests, without the sorts.</param>
/// <param name="Tests">The rest of its filters.</param>
/// <param name="Order">The last sort before the group; empty if there is none.</param>
/// <param name="Group">The argument of <c>$group</c>.</param>
/// <param name="Rest">The stages after it.</param>
internal sealed record SplitGroup(
    List<Stage> Steps, List<KeyTest> Tests, BsonDocument Order, BsonDocument Group, List<Stage> Rest)
{
    /// <summary>Whether the order can be told from a row's fields as they reach the group.</summary>
    public bool KeepsOrder { get; private init; }

    /// <summary>Null unless each document reaches a group on its own, whatever the others are.</summary>
    public static SplitGroup? Of(GroupSite site)
    {
        var (steps, tests, order, keepsOrder) = (new List<Stage>(), new List<KeyTest>(), new BsonDocument(), true);
        foreach (var (i, stage) in site.Stages.Index())
        {
            switch (stage.Name)
            {
                case "$group" when stage.Fields.Contains("_id"):
                    var isUnwound = order.ElementCount > 0 && steps.Exists(step => step.Name == "$unwind");
                    return new(Terms.Tidy(steps), tests, order, stage.Fields, [.. site.Stages.Skip(i + 1)])
                    {
                        KeepsOrder = keepsOrder && !isUnwound,
                    };
                case "$match" when stage.Argument is BsonDocument filter:
                    var parts = Conjuncts.Of(filter).ToLookup(test => site.Scope.IsFixed(Conjuncts.Join([test])));
                    var asked = parts[false].Select(KeyTest.Of).ToList();
                    if (asked.Contains(null))
                    {
                        return null;
                    }

                    steps.Add(Terms.Match(Conjuncts.Join(parts[true])));
                    tests.AddRange(asked.OfType<KeyTest>());
                    break;
                case "$sort":
                    (order, keepsOrder) = (stage.Fields, site.Scope.IsFixed(stage.Body));
                    break;
                case "$unwind" or "$set" or "$addFields" or "$unset" or "$project" when site.Scope.IsFixed(stage.Body):
                    var tested = tests.Select(test => test.Field).Append(site.ForeignField).OfType<string>();
                    if (tested.Any(field => FieldUse.Changes(stage, field)))
                    {
                        return null;
                    }

                    keepsOrder &= !order.Names.Any(field => FieldUse.Changes(stage, field));
                    steps.Add(stage);
                    break;
                default:
                    return null;
            }
        }

        return null;
    }
}
