using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>Tells whether the order in which rows arrive has any bearing on an answer.</summary>
internal static class RowOrder
{
    /// <summary>The reason to decline with where <see cref="MayChange"/> says no.</summary>
    public const string Matters = "the rows would come in another order, and a later stage may depend on their order";

    /// <summary>Whether these stages only count or total the rows.</summary>
    public static bool IsLost(IEnumerable<Stage> stages) => Deciding(stages) switch
    {
        { Name: "$count" or "$sortByCount" } => true,
        { Name: "$group" } group => group.Accumulators.All(IsIgnoredBy),
        { Name: "$facet" } facet => facet.Pipelines.All(branch => IsLost(branch.Stages)),
        _ => false,
    };

    /// <summary>Whether rows that have no promised order at this place may come in another.</summary>
    public static bool MayChange(Query query, int at, Premises data)
    {
        if (Deciding(query.Stages[at..]) is not { } stage)
        {
            return true;
        }

        var place = Array.IndexOf(query.Stages, stage, at);
        return stage.Name switch
        {
            "$sort" or "$count" or "$sortByCount" => true,
            "$group" => stage.Accumulators.All(each => IsIgnoredBy(each) || IsShared(query, place, each.Value, data)),
            "$facet" => stage.Pipelines.All(branch => MayChange(query.ReplaceFrom(place, branch.Stages), at, data)),
            _ => false,
        };
    }

    public static bool IsIgnoredBy(BsonElement accumulator) => accumulator.Value.AsCall().Name
        is "$sum" or "$avg" or "$min" or "$max" or "$count" or "$addToSet" or "$stdDevPop" or "$stdDevSamp";

    /// <summary>The first stage that does more than treat each row on its own.</summary>
    private static Stage? Deciding(IEnumerable<Stage> stages) => stages.FirstOrDefault(stage =>
        !stage.IsOneToOne && stage.Name is not ("$match" or "$unwind" or "$replaceRoot" or "$replaceWith"));

    /// <summary>Whether it takes the first or last of a value that all rows of a group share.</summary>
    private static bool IsShared(Query query, int at, BsonValue accumulator, Premises data)
    {
        var paths = query[at].GroupKeys.Select(key => key.AsPath()).ToList();
        var keys = paths.Select(path => Origin.Of(query, at, path)).OfType<Origin>().ToList();

        bool FollowsFromKeys(Origin? field)
        {
            if (field is not { Stages.Count: 0 })
            {
                return false;
            }

            var ofSameDocument = keys.FindAll(key => key.Join == field.Join);
            if (ofSameDocument.Exists(key => key.Path == field.Path)
                || ofSameDocument.Exists(key => !key.IsOptional && data.Unique(key)))
            {
                return true;
            }

            return field.Join is { Variables.ElementCount: 0 } join
                && FollowsFromKeys(Origin.Of(query, join.Start, join.LocalField))
                && data.AtMostOneMatch(query, join);
        }

        return accumulator.AsCall().Name is "$first" or "$last" && Expressions.Paths(accumulator).All(path =>
            paths.Contains(path) || FollowsFromKeys(Origin.Of(query, at, path)));
    }
}
