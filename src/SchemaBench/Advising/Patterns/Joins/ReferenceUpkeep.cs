using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Queries.Expressions;

namespace SchemaBench.Advising;

/// <summary>Keeps a copy true, through the writes on both sides of its join.</summary>
internal sealed class ReferenceUpkeep(ReferenceCopy copy)
{
    public string Sentence =>
        $"A write that adds a document to {Holder} or changes its {NewNames.List(Local, "or")} must set its "
        + $"{copy.Name}, and one that adds to {Target}, deletes from it or changes its "
        + $"{NewNames.List(copy.Paths, "or")} must update the copies, "
        + "in one transaction if writes may fail or overlap.";

    private string Holder => copy.Stored.Holder.Name;

    private string Target => copy.Stored.Target.Name;

    private List<string> Local => copy.Stored.Local.ConvertAll(each => each.Path);

    private List<string> Foreign => copy.Stored.Foreign.ConvertAll(each => each.Path);

    /// <summary>False for a write whose documents can't be found again.</summary>
    public bool Extend(SourceWrite write)
    {
        if (!write.Deletes && write.Affects(Holder, Local))
        {
            return write.Touched() is { } touched && write.Then(copy.Refresh(touched));
        }

        // An insert counts too, as a reference that led nowhere may lead to the new document.
        if (write.Affects(Target, [.. Foreign, .. copy.Paths]))
        {
            return copy.Stored.HoldersFor(write) is { } holders
                && write.Then(SameUpdate(write, holders) ?? copy.Refresh(holders));
        }

        return true;
    }

    /// <summary>The update itself, for the copies, where it sets fields of the one document with a given key.</summary>
    private MongoCommand? SameUpdate(SourceWrite write, BsonDocument holders)
    {
        var isByKey = write.Tests.Count == Foreign.Count && Foreign.TrueForAll(path => write.Pinned(path) is not null);
        if (!copy.IsSingle || !write.IsExact || write.Upserts || !isByKey
            || write.Command.Change?.AsCall() is not ("$set", [BsonDocument set]))
        {
            return null;
        }

        var copied = set.Where(field => copy.Paths.Exists(path => path.Head() == field.Name.Head())).ToList();
        if (copied.Exists(field => !copy.Paths.Contains(field.Name) || field.Name.Contains('.')))
        {
            return null;
        }

        return new(CommandKind.UpdateMany, Holder)
        {
            Filter = holders.With(copy.Name, Doc("$exists", true)),
            Change = Doc("$set", Doc(copied.Select(field => ($"{copy.Name}.{field.Name}", field.Value)))),
        };
    }
}
