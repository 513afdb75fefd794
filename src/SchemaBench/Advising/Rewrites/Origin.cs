using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>The stored field that a value in a pipeline comes from. Its stages unwind the lists around it.</summary>
/// <param name="Collection">Where it is stored.</param>
/// <param name="Path">Empty for a whole document.</param>
internal sealed record Origin(string Collection, string Path) : StoredField(Collection, Path)
{
    /// <summary>The join that brought its document; null for the pipeline's own documents.</summary>
    public Join? Join { get; init; }

    /// <summary>Whether rows may lack it because a join found nothing.</summary>
    public bool IsOptional => Join is { Kind: not JoinKind.Inner };

    /// <summary>For the rows that reach the stage at this place. Null if the value is computed.</summary>
    public static Origin? Of(Query query, int at, string? path)
    {
        if (path is null || path.HasNumber())
        {
            return null;
        }

        if (at == 0)
        {
            return new(query.Collection, path);
        }

        var stage = query[at - 1];
        if (stage.Preserves(path))
        {
            return Of(query, at - 1, path);
        }

        if (query.JoinEndingAt(at) is { } join)
        {
            return join.Kind != JoinKind.List && path.IsWithin(join.As) ? InJoin(join, path.Below(join.As)) : null;
        }

        if (stage.UnwoundPath is not { } list)
        {
            return Of(query, at - 1, CopiedFrom(stage, path));
        }

        if (!path.IsWithin(list) || Of(query, at - 1, list) is not { Path: not "" } whole)
        {
            return null;
        }

        var unwind = Renaming.Moving(list, whole.Path).Apply(stage)!;
        return whole with { Path = whole.Path.Then(path.Below(list)), Stages = [.. whole.Stages, unwind] };
    }

    /// <summary>For a path in the rows that a join's pipeline gives. Null if it is computed or joined there.</summary>
    private static Origin? InJoin(Join join, string path) =>
        Of(Query.Inside(join), join.Stages.Length, path) is { Join: null } inside ? inside with { Join = join } : null;

    /// <summary>The path whose value the stage puts at this one; null if it computes it.</summary>
    private static string? CopiedFrom(Stage stage, string path)
    {
        var (name, value) = (path.Head(), stage.Fields.GetValue(path.Head(), null));
        if (stage.Name == "$group" && value is BsonDocument parts && parts.IsObject() && path != name)
        {
            name = name.Then(path.Below(name).Head());
            value = parts.GetValue(name.LastName(), null);
        }
        else if (stage.Name == "$group" && name != "_id")
        {
            value = value?.AsCall() is ("$first" or "$last", _) ? value[0] : null;
        }

        return stage.IsSet || stage.Name is "$project" or "$group" ? value.AsPath()?.Then(path.Below(name)) : null;
    }
}
