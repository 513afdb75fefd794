using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising.Rewrites;

/// <summary>Tells whether the order in which rows arrive has any bearing on an answer.</summary>
internal static class RowOrder
{
    /// <summary>Whether these stages only count or total the rows.</summary>
    public static bool IsLost(IEnumerable<Stage> stages) => Deciding(stages) switch
    {
        { Name: "$count" or "$sortByCount" } => true,
        { Name: "$group" } group => group.Accumulators().All(IgnoresOrder),
        { Name: "$facet" } facet => facet.Pipelines.All(branch => IsLost(branch.Stages)),
        _ => false,
    };

    /// <summary>Whether rows that have no promised order at this place may come in another.</summary>
    public static bool MayChange(Query query, int at, Premises data) => Deciding(query.Stages[at..]) switch
    {
        null or { Name: "$sort" or "$count" or "$sortByCount" } => true,
        { Name: "$group" } group => group.Accumulators().All(field =>
            IgnoresOrder(field) || IsAlike(query, Array.IndexOf(query.Stages, group, at), field.Value, data)),
        { Name: "$facet" } facet => facet.Pipelines.All(branch =>
            MayChange(query.From(Array.IndexOf(query.Stages, facet, at), branch.Stages), at, data)),
        _ => false,
    };

    private static Stage? Deciding(IEnumerable<Stage> stages) => stages.FirstOrDefault(stage =>
        !stage.KeepsRows() && stage.Name is not ("$match" or "$unwind" or "$replaceRoot" or "$replaceWith"));

    private static bool IgnoresOrder(BsonElement accumulator) => accumulator.Value.AsCall().Name
        is "$sum" or "$avg" or "$min" or "$max" or "$count" or "$addToSet" or "$stdDevPop" or "$stdDevSamp";

    /// <summary>Whether it takes the first or last of a value that all rows of a group share.</summary>
    private static bool IsAlike(Query query, int at, BsonValue accumulator, Premises data)
    {
        var paths = query[at].Keys().Select(key => key.AsPath()).ToList();
        var keys = paths.Select(path => Origin.Of(query, at, path)).OfType<Origin>().ToList();
        bool IsKey(Origin field) => keys.Exists(key => key.Join == field.Join && key.Field == field.Field);
        bool IsFixed(Origin? field) => field is { Unwinds: [] }
            && (IsKey(field)
                || keys.Exists(key => key.Join == field.Join && !key.IsOptional && data.Unique(key))
                || (field.Join is { Variables.ElementCount: 0 } join
                    && IsFixed(Origin.Of(query, join.At, join.Local)) && data.AtMostOneMatch(query, join)));

        return accumulator.AsCall().Name is "$first" or "$last" && Expressions.Paths(accumulator).All(path =>
            paths.Contains(path) || IsFixed(Origin.Of(query, at, path)));
    }
}
