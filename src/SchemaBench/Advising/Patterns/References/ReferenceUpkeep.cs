using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Advising.Terms;

namespace SchemaBench.Advising;

/// <summary>Keeps a copy true, through the writes on both sides of its join.</summary>
internal sealed class ReferenceUpkeep(ReferenceCopy copy)
{
    /// <summary>Whether a write that it has extended looks documents up by their reference.</summary>
    public bool SearchesHolders { get; private set; }

    public string Sentence =>
        $"A write that adds a document to {copy.Holder} or changes its {Join.Local} must set its {copy.Name}, and one "
        + $"that adds to {Join.Target}, deletes from it or changes its {NewNames.List(copy.Paths, "or")} must update "
        + "the copies, in one transaction if writes may fail or overlap.";

    private ReferenceJoin Join => copy.Join;

    public bool Extend(SourceWrite write) => write.Effect.Collection switch
    {
        var name when name == copy.Holder => write.Deletes || !write.Effect.Affects([Join.Local]) || OnHolder(write),
        var name when name == Join.Target => !write.Effect.Affects([Join.Foreign, .. copy.Paths]) || OnTarget(write),
        _ => true,
    };

    private bool OnHolder(SourceWrite write)
    {
        if (write.Touched() is not { } touched)
        {
            return false;
        }

        write.Then(copy.Refresh(touched));
        return true;
    }

    /// <summary>An insert counts too, as a reference that led nowhere may lead to the new document.</summary>
    private bool OnTarget(SourceWrite write)
    {
        if (write.Values(Join.Foreign) is not { } keys)
        {
            return false;
        }

        var holders = Doc((Join.Local, keys));
        SearchesHolders = true;
        write.Then(SameChange(write) is { } change
            ? new(CommandKind.UpdateMany, copy.Holder)
            {
                Filter = holders.Add(copy.Name, Doc(("$exists", true))),
                Change = change,
            }
            : copy.Refresh(holders));
        return true;
    }

    /// <summary>The update itself, for the copies, where it sets fields of the one document with a given key.</summary>
    private BsonDocument? SameChange(SourceWrite write)
    {
        if (!Join.IsSingle || !write.IsExact || write.Upserts || write.Tests.Count != 1
            || write.Pinned(Join.Foreign) is null
            || write.Command.Change is not BsonDocument { ElementCount: 1 } change
            || change.Document("$set") is not { } set)
        {
            return null;
        }

        var copied = set.Where(field => copy.Paths.Select(Dotted.Head).Contains(Dotted.Head(field.Name))).ToList();
        return copied.TrueForAll(field => copy.Paths.Contains(field.Name) && !field.Name.Contains('.'))
            ? Doc(("$set", Doc(copied.Select(field => ($"{copy.Name}.{field.Name}", field.Value)))))
            : null;
    }
}
