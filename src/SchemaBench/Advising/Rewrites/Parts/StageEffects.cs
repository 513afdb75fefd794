using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising.Rewrites;

/// <summary>What a stage does to the rows that pass it, and to their fields.</summary>
internal static class StageEffects
{
    public static bool IsSet(this Stage stage) => stage.Name is "$set" or "$addFields";

    /// <summary>Whether it is a <c>$project</c> that names what stays.</summary>
    public static bool Includes(this Stage stage) => stage.Name == "$project"
        && stage.Fields.Any(field => !IsOff(field.Value) && (field.Name != "_id" || !IsOn(field.Value)
            || stage.Fields.ElementCount == 1));

    /// <summary>Whether it gives one row for each, in the same order.</summary>
    public static bool KeepsRows(this Stage stage) =>
        stage.IsSet() || stage.Name is "$project" or "$unset" or "$lookup";

    /// <summary>The path of an <c>$unwind</c> that doesn't number its rows.</summary>
    public static string? Unwound(this Stage stage) =>
        stage.Name == "$unwind" && !stage.Fields.Contains("includeArrayIndex")
            ? stage.Fields.GetValue("path", stage.Argument).AsPath()
            : null;

    public static bool KeepsEmpty(this Stage unwind) => unwind.Fields.Flag("preserveNullAndEmptyArrays");

    public static IEnumerable<BsonElement> Accumulators(this Stage group) =>
        group.Fields.Where(field => field.Name != "_id");

    /// <summary>The expressions that a <c>$group</c> groups by.</summary>
    public static BsonValue[] Keys(this Stage group) =>
        group.Fields["_id"].IsObject() ? [.. group.Fields["_id"].Children()] : [group.Fields["_id"]];

    /// <summary>Whether the value at the path is the same after it.</summary>
    public static bool Keeps(this Stage stage, string path)
    {
        if (stage.Name != "$project")
        {
            return stage.Name != "$unionWith" && stage.Writes?.Any(path.Overlaps) == false;
        }

        var named = stage.Fields.Where(field => field.Name.Overlaps(path)).ToList();
        return named.Count == 0
            ? !stage.Includes() || path.IsWithin("_id")
            : named.TrueForAll(field => IsOn(field.Value) && path.IsWithin(field.Name));
    }

    /// <summary>Whether what it gives may depend on the value at the path, other than by passing it on.</summary>
    public static bool Uses(this Stage stage, string path) => stage.Name == "$facet"
        ? stage.Pipelines.Any(branch => branch.Stages.Use(path))
        : (stage.Name != "$project" || stage.Includes())
            && stage.Reads?.Concat(stage.MergedInto()).Any(path.Overlaps) != false;

    /// <summary>Whether the value at the path is gone after it.</summary>
    public static bool Drops(this Stage stage, string path) => stage.Name switch
    {
        "$group" or "$count" or "$sortByCount" or "$bucket" or "$bucketAuto" or "$facet" => true,
        "$replaceRoot" or "$replaceWith" => true,
        "$project" => stage.Includes() || stage.Fields.Any(field => path.IsWithin(field.Name) && IsZero(field.Value)),
        "$lookup" or "$unset" or "$set" or "$addFields" => stage.Writes!.Any(path.IsWithin),
        _ => false,
    };

    /// <summary>Whether the value at the path has any bearing on what these stages end with.</summary>
    public static bool Use(this IEnumerable<Stage> stages, string path) =>
        stages.FirstOrDefault(stage => stage.Uses(path) || stage.Drops(path))?.Uses(path) != false;

    /// <summary>The fields whose old value shapes the new one, as with <c>{ $set: { "a.b": 1 } }</c>.</summary>
    public static IEnumerable<string> MergedInto(this Stage stage) =>
        from field in stage.IsSet() || stage.Name == "$project" ? stage.Fields : []
        where !IsOn(field.Value) || stage.IsSet()
        where field.Name.Contains('.') || field.Value.IsObject() || field.Value.IsParameter()
        select field.Name.Head();

    /// <summary>Whether neither stage touches a field that the other changes.</summary>
    public static bool CanFollow(this Stage stage, Stage next) =>
        next.Reads?.Concat(next.MergedInto()).All(stage.Keeps) == true
        && next.Writes?.All(path => stage.Writes is not null && stage.Keeps(path) && !stage.Uses(path)) == true;

    public static bool IsOn(BsonValue value) => (value.IsNumeric || value.IsBoolean) && value.ToBoolean();

    private static bool IsZero(BsonValue value) => (value.IsNumeric || value.IsBoolean) && !value.ToBoolean();

    private static bool IsOff(BsonValue value) =>
        IsZero(value) || (value.IsObject() && value.Children().Any(IsOff));
}
