using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>What a stage does with the fields of the rows that reach it.</summary>
internal static class StageEffects
{
    /// <summary>The paths that it reads; null where that may be any.</summary>
    public static IReadOnlySet<string>? PathsRead(Stage stage)
    {
        var fields = stage.Fields;
        var paths = stage.Name switch
        {
            "$limit" or "$skip" or "$count" or "$sample" or "$unset" or "$unionWith" => [],
            "$match" => stage.Conjuncts.SelectMany(conjunct => conjunct.Paths),
            "$sort" => fields.Names,
            "$project" => new Projection(fields).Reads,
            "$lookup" => Expressions.Paths(fields.GetValue("let", BsonNull.Value)).Concat(Texts(fields, "localField")),
            "$set" or "$addFields" or "$group" or "$unwind" or "$replaceRoot" or "$replaceWith" or "$sortByCount"
                or "$bucket" or "$bucketAuto" => Expressions.Paths(stage.Argument),
            _ => [Expressions.WholeDocument],
        };
        var all = paths.ToHashSet();
        return all.Contains(Expressions.WholeDocument) ? null : all;
    }

    /// <summary>The paths that it sets or removes; null where it may change any.</summary>
    public static IReadOnlySet<string>? PathsWritten(Stage stage) => (stage.Name switch
    {
        "$match" or "$sort" or "$limit" or "$skip" or "$sample" or "$unionWith" => [],
        "$set" or "$addFields" => stage.Fields.Names,
        "$unset" => (stage.Argument as BsonArray ?? [stage.Argument]).OfType<BsonString>().Select(path => path.Value),
        "$lookup" or "$graphLookup" => Texts(stage.Fields, "as"),
        "$unwind" => Expressions.Paths(stage.Argument).Concat(Texts(stage.Fields, "includeArrayIndex")),
        _ => null,
    })?.ToHashSet();

    /// <summary>Whether each row that leaves it has the value at the path that it came with.</summary>
    public static bool Preserves(this Stage stage, string path) =>
        stage.Projection?.Preserves(path) ?? (stage.Name != "$unionWith" && stage.Writes?.Any(path.Overlaps) == false);

    /// <summary>Whether what it gives may depend on the value at the path, other than by letting it pass.</summary>
    public static bool DependsOn(this Stage stage, string path) => stage switch
    {
        { Name: "$facet" } => stage.Pipelines.Any(branch => branch.Stages.Need(path)),
        { Projection.IsInclusion: false } => false,
        _ => stage.Reads is not { } paths || paths.Concat(stage.MergedInto()).Any(path.Overlaps),
    };

    /// <summary>Whether no more of the value at the path reaches later stages than this one reads of it.</summary>
    public static bool Drops(this Stage stage, string path) => stage switch
    {
        { Name: "$group" or "$count" or "$sortByCount" or "$bucket" or "$bucketAuto" or "$facet" } => true,
        { Name: "$replaceRoot" or "$replaceWith" } => true,
        { Projection: { } projection } => projection.IsInclusion || projection.Excludes(path),
        { IsSet: true } => stage.Fields.Any(field => path.IsWithin(field.Name) && !MayBeMerged(field.Value)),
        { Name: "$lookup" or "$unset", Writes: { } written } => written.Any(path.IsWithin),
        _ => false,
    };

    /// <summary>Whether the value at the path has any bearing on what these stages end with.</summary>
    public static bool Need(this IEnumerable<Stage> stages, string path)
    {
        var deciding = stages.FirstOrDefault(stage => stage.DependsOn(path) || stage.Drops(path));
        return deciding is null || deciding.DependsOn(path);
    }

    /// <summary>The stored paths that have a bearing on what these stages end with; null if any may.</summary>
    public static List<string>? NeededPaths(this IEnumerable<Stage> stages)
    {
        var needed = new List<string>();
        var written = new HashSet<string>();
        foreach (var stage in stages)
        {
            if (stage.Reads is not { } paths)
            {
                return null;
            }

            needed.AddRange(paths.Where(path => !written.Contains(path.Head())));
            if (stage.Drops(Expressions.WholeDocument))
            {
                return needed;
            }

            if (stage is { Name: not "$unwind", Writes: { } changed })
            {
                written.UnionWith(changed);
            }
        }

        return null;
    }

    /// <summary>The fields whose old value shapes the new one, as with <c>{ $set: { "a.b": 1 } }</c>.</summary>
    public static IEnumerable<string> MergedInto(this Stage stage) =>
        from field in stage.IsSet || stage.Name == "$project" ? stage.Fields : []
        where stage.IsSet || !Projection.IsOn(field.Value)
        where field.Name.Contains('.') || MayBeMerged(field.Value)
        select field.Name.Head();

    /// <summary>Whether neither stage touches a field that the other changes. Their rows are not considered.</summary>
    public static bool IsIndependentOf(this Stage stage, Stage next)
    {
        if (next is not { Reads: { } read, Writes: { } written })
        {
            return false;
        }

        return read.Concat(next.MergedInto()).All(stage.Preserves)
            && written.All(path => stage.Writes is not null && stage.Preserves(path) && !stage.DependsOn(path));
    }

    private static bool MayBeMerged(BsonValue value) => value.IsObject() || value.IsParameter();

    private static string[] Texts(BsonDocument fields, string name) => fields.Text(name) is { } text ? [text] : [];
}
