using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Queries.Expressions;

namespace SchemaBench.Advising;

/// <summary>
/// Keeps fields true that hold something of a join's result, through the writes on both sides of the join.
/// A new post and a change to its author touch different documents, so their transactions wouldn't conflict, and the
/// post would keep the old value. So both sides also write to one document for each key, in a collection of locks.
/// That leaves the joined documents as they are, and works for a key that has no document yet.
/// </summary>
internal abstract class JoinUpkeep(StoredJoin stored) : IUpkeep
{
    public string Name => Fields.First();

    /// <summary>The new fields of the holder.</summary>
    public IEnumerable<string> Fields => Values.Names;

    public string Locks => field ??= stored.FreeCollection($"{Holder}{NewNames.Joined([Name])}Locks");

    public string Sentence =>
        $"Writes to {Holder} and to {Target} must keep {NewNames.List(Fields)} true in the same transaction. Each also "
        + $"writes its key to {Locks}, so that two of them can't miss each other.";

    public IReadOnlyList<NewName> AddedNames => [.. Fields.Select(name => new NewName(Holder, name)), new(Locks)];

    /// <summary>A document that was read without the new fields loses them when it is saved whole.</summary>
    public IReadOnlyList<Duty> Duties =>
    [
        .. Duty.On(Holder, Local).Where(duty => duty.Kind != WriteKind.Delete),
        new(Holder, WriteKind.Replace),
        .. Duty.On(Target, [.. Foreign, .. Reads]),
    ];

    public Pipeline Derivation => new([Lookup, new("$set", Values)]);

    public BsonDocument Backfill => Doc(
        ("collection", Holder),
        ("locks", Locks),
        ("key", KeyOf(Local)),
        ("lookup", Lookup.Body),
        ("fields", Values));

    protected StoredJoin Stored => stored;

    protected string Holder => stored.Holder.Name;

    protected string Target => stored.Target.Name;

    /// <summary>Joins the target to a document of the holder, under a name that is none of the new fields.</summary>
    protected abstract Stage Lookup { get; }

    /// <summary>Each new field's expression after <see cref="Lookup"/>.</summary>
    protected abstract BsonDocument Values { get; }

    /// <summary>The paths of the target that the fields are made from.</summary>
    protected abstract IEnumerable<string> Reads { get; }

    protected List<string> Foreign => stored.Foreign.ConvertAll(each => each.Path);

    /// <summary>The filter for the documents of the holder that have the key in <c>key</c>.</summary>
    protected BsonDocument Holders => WithKey(Local);

    private List<string> Local => stored.Local.ConvertAll(each => each.Path);

    /// <summary>Of the parts of a key, which both sides must call the same.</summary>
    private List<string> PartNames => field ??= NameParts();

    public bool Extend(SourceWrite write)
    {
        var isOfHolder = !write.Deletes && write.Affects(Holder, [.. Local, .. Fields]);

        // An insert counts too, as a reference that led nowhere may lead to the new document.
        if (!isOfHolder && !write.Affects(Target, [.. Foreign, .. Reads]))
        {
            return true;
        }

        if (write.Touched() is not { } touched)
        {
            return false;
        }

        if (isOfHolder)
        {
            var group = new Stage("$group", Doc(("_id", KeyOf(Local)), ("ids", Doc("$push", "$_id"))));
            var keys = write.Keep(write.After, "keys", Name, UpkeepCode.Aggregate(Holder, touched, group));
            var own = Doc("_id", Doc("$in", UpkeepCode.Js("ids")));
            write.After.Add(ForEachKey("{ _id: key, ids }", keys, Refresh(WithKey(Foreign), own)));
        }
        else
        {
            ExtendOfTarget(write, touched);
        }

        return true;
    }

    /// <summary>The statements that set the fields anew.</summary>
    /// <param name="matches">A filter for the documents of the target that have one key.</param>
    /// <param name="holders">A filter for documents of the holder that have the same.</param>
    protected abstract IEnumerable<string> Refresh(BsonDocument matches, BsonDocument holders);

    protected virtual void ExtendOfTarget(SourceWrite write, BsonValue touched)
    {
        var search = UpkeepCode.Aggregate(Target, touched, new Stage("$group", Doc("_id", KeyOf(Foreign))));
        var keys = write.KeepKeys(Name, search, mayMove: Foreign.Exists(write.Effect.Changes));
        write.After.Add(ForEachKey("{ _id: key }", keys, Refresh(WithKey(Foreign), Holders)));
    }

    /// <summary>A loop that takes the lock of each key. Its pattern must declare <c>key</c>.</summary>
    protected string ForEachKey(string pattern, string list, params IEnumerable<string> statements) => UpkeepCode.Block(
        $"for (const {pattern} of {list})", [UpkeepCode.Lock(Locks, UpkeepCode.Js("key")), .. statements]);

    protected string Update(BsonDocument holders, BsonDocument change) =>
        UpkeepCode.Text(new MongoCommand(CommandKind.UpdateMany, Holder) { Filter = holders, Change = change });

    /// <summary>The expression for the key of a document that has its parts at these paths.</summary>
    protected BsonDocument KeyOf(List<string> paths) => Doc(PartNames.Zip(paths.Select(UpkeepCode.KeyPart)));

    private List<string> NameParts()
    {
        var names = new List<string>();
        foreach (var (local, foreign) in Local.Zip(Foreign))
        {
            names.Add(NewNames.FirstFree(names.Contains, NewNames.Word(local == "_id" ? foreign : local)));
        }

        return names;
    }

    private BsonDocument WithKey(List<string> paths) =>
        Filters.AllOf(paths.Zip(PartNames, (path, name) => UpkeepCode.Equal(path, UpkeepCode.Js("key", name))));
}
