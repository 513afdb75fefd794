using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

internal enum WriteKind
{
    Insert,
    Update,
    Replace,
    Delete,
}

/// <summary>A kind of write that needs upkeep.</summary>
/// <param name="Collection">What it writes to.</param>
/// <param name="Kind">An upsert counts as both an insert and an update.</param>
/// <param name="Paths">For an update, the paths that matter; null for any.</param>
internal sealed record Duty(string Collection, WriteKind Kind, IReadOnlyList<string>? Paths = null)
{
    /// <summary>An insert, an update and a delete, for a collection of which these paths matter.</summary>
    public static List<Duty> On(string collection, IEnumerable<string>? paths)
    {
        var changeable = paths?.Where(path => path.Head() != "_id").Distinct().ToList();
        Duty[] update = changeable is [] ? [] : [new(collection, WriteKind.Update, changeable)];
        return [new(collection, WriteKind.Insert), .. update, new(collection, WriteKind.Delete)];
    }

    public bool AppliesTo(SourceWrite write) => write.Effect.Collection == Collection && Kind switch
    {
        WriteKind.Insert => write.Inserts || write.Upserts,
        WriteKind.Delete => write.Deletes,
        WriteKind.Replace => write.Command.Change is BsonDocument whole && !whole.FirstName().StartsWith('$'),
        _ => !write.Inserts && !write.Deletes && (Paths is null || Paths.Any(write.Effect.Changes)),
    };

    /// <summary>Such as "an update of rank in users".</summary>
    public override string ToString() => Kind switch
    {
        WriteKind.Insert => $"an insert into {Collection}",
        WriteKind.Delete => $"a delete from {Collection}",
        WriteKind.Replace => $"a replacement of a whole document in {Collection}",
        _ when Paths is null => $"any update in {Collection}",
        _ => $"an update of {NewNames.List(Paths, "or")} in {Collection}",
    };
}
