using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising.Rewrites;

/// <summary>The stored field that a value in a pipeline comes from.</summary>
/// <param name="Collection">Where it is stored.</param>
/// <param name="Field">Empty for a whole document.</param>
internal sealed record Origin(string Collection, string Field)
{
    /// <summary>The arrays that were unwound on the way to it.</summary>
    public Stage[] Unwinds { get; init; } = [];

    /// <summary>The join that brought its document; null for the pipeline's own documents.</summary>
    public Join? Join { get; init; }

    /// <summary>Whether rows may lack it because a join found nothing.</summary>
    public bool IsOptional { get; init; }

    /// <summary>For the rows that reach the stage at this place. Null if the value is computed.</summary>
    public static Origin? Of(Query query, int at, string? path)
    {
        if (path is null || path.HasNumber())
        {
            return null;
        }

        var stage = query[at - 1];
        if (at == 0 || stage.Keeps(path))
        {
            return at == 0 ? new(query.Collection, path) : Of(query, at - 1, path);
        }

        if (Join.EndingAt(query, at) is { } join)
        {
            return join.Kind != JoinKind.List && path.IsWithin(join.As)
                && Of(join.Inside, join.Inside.Stages.Length, path.Below(join.As)) is { Join: null } inside
                ? inside with { Join = join, IsOptional = join.Kind != JoinKind.Inner }
                : null;
        }

        if (stage.Unwound() is { } list)
        {
            return path.IsWithin(list) && Of(query, at - 1, list) is { Field: not "" } whole
                ? whole with
                {
                    Field = whole.Field.Then(path.Below(list)),
                    Unwinds = [.. whole.Unwinds, new Renaming(_ => whole.Field).Stage(stage)!],
                }
                : null;
        }

        return Of(query, at - 1, CopiedFrom(stage, path));
    }

    public override string ToString() => $"{Collection}.{Field}";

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

        return stage.IsSet() || stage.Name is "$project" or "$group" ? value.AsPath()?.Then(path.Below(name)) : null;
    }
}
