using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Queries.Expressions;

namespace SchemaBench.Advising;

/// <summary>One of a study's write statements, and the upkeep that patterns put around it.</summary>
/// <param name="command">The write.</param>
/// <param name="effect">What it may do.</param>
/// <param name="newVariable">Gives the first of some names that the script doesn't use.</param>
internal sealed class SourceWrite(MongoCommand command, WriteEffect effect, Func<string[], string> newVariable)
{
    private BsonValue? touched;

    public MongoCommand Command => command;

    public WriteEffect Effect => effect;

    /// <summary>Whether it is written as <c>insertOne</c>, which gives one id and not a list.</summary>
    public bool IsInsertOne { get; init; }

    /// <summary>The variable that holds what it returns, if there is one or the upkeep needs one.</summary>
    public string? Result { get; set; }

    public List<string> Before { get; } = [];

    public List<string> After { get; } = [];

    public bool Inserts => command.Kind == CommandKind.Insert;

    public bool Deletes => command.Kind is CommandKind.DeleteOne or CommandKind.DeleteMany or CommandKind.FindAndDelete;

    public bool Upserts => effect.AddsOrRemoves && !Inserts && !Deletes;

    /// <summary>Whether <see cref="Touched"/> finds nothing afterwards.</summary>
    public bool DeletesAll => command.Kind == CommandKind.DeleteMany || (Deletes && Tests.Exists(PinsId));

    private List<Predicate> Tests => Filters.Conjuncts(command.Filter);

    /// <summary>Whether it matters to what is made from these paths of a collection, or with null, from any.</summary>
    public bool Affects(string collection, IEnumerable<string>? paths) =>
        effect.Collection == collection && (effect.AddsOrRemoves || paths is null || paths.Any(effect.Changes));

    /// <summary>Adds a line that keeps a read's result, and gives its variable.</summary>
    /// <param name="lines"><see cref="Before"/> or <see cref="After"/>.</param>
    /// <param name="name">What to call it.</param>
    /// <param name="kept">What it is for, to tell it from another of that name.</param>
    /// <param name="read">An aggregation or a distinct.</param>
    public string Keep(List<string> lines, string name, string kept, MongoCommand read)
    {
        var variable = newVariable([name, NewNames.Word($"{name}.for.{kept}")]);
        lines.Add($"const {variable} = {UpkeepCode.Result(read)}");
        return variable;
    }

    /// <summary>
    /// A filter that finds the documents that it touches, both before and after, and perhaps some others. Null if
    /// there is none. Within a transaction, only the write itself can change what the filter finds.
    /// </summary>
    public BsonValue? Touched() => touched ??= Inserts ? Doc("_id", InsertedIds()) : Matched();

    /// <summary>Adds the searches for the keys that its documents had or have, and gives the list of them.</summary>
    /// <param name="kept">What the keys are for.</param>
    /// <param name="search">Finds the keys of <see cref="Touched"/>.</param>
    /// <param name="mayMove">Whether it may give a document another key.</param>
    public string KeepKeys(string kept, MongoCommand search, bool mayMove)
    {
        if (Inserts || Deletes || !mayMove)
        {
            return Keep(Deletes ? Before : After, "keys", kept, search);
        }

        return $"{Keep(Before, "oldKeys", kept, search)}.concat({Keep(After, "newKeys", kept, search)})";
    }

    /// <summary>Whether the predicate holds for one value only.</summary>
    private static bool Pins(Predicate test) =>
        test is { IsEquality: true, Value: not (BsonDocument or BsonRegularExpression) };

    private static bool PinsId(Predicate test) => test.Field == "_id" && Pins(test);

    /// <summary>They come from the result, as a driver gives a document an id where its own is null.</summary>
    private BsonValue InsertedIds()
    {
        Result ??= newVariable(["inserted"]);
        return IsInsertOne
            ? UpkeepCode.Js($"{Result}.insertedId")
            : Doc(("$in", UpkeepCode.Js($"Object.values({Result}.insertedIds)")));
    }

    private BsonValue? Matched()
    {
        var staysTrue = command.Filter is BsonDocument
            && new Stage("$match", command.Filter).Reads?.Any(effect.Changes) == false
            && (!Upserts || Tests.TrueForAll(Pins));
        if (staysTrue)
        {
            return command.Filter;
        }

        if (Tests.Find(PinsId) is { } id)
        {
            return Doc("_id", id.Value);
        }

        // To claim one job of a queue must not list all that wait, so only its unchanged key can find that one again.
        var isOfOne = command.Kind is CommandKind.UpdateOne or CommandKind.FindAndUpdate;
        if (isOfOne && command.Filter is BsonDocument)
        {
            var key = Tests.FindAll(test => Pins(test) && !effect.Changes(test.Field!));
            return key.Count > 0 ? Filters.AllOf(key) : null;
        }

        MongoCommand ids = new(CommandKind.Distinct, command.Collection) { Key = "_id", Filter = command.Filter };
        return Upserts ? null : Doc("_id", Doc("$in", UpkeepCode.Js(Keep(Before, "ids", command.Collection, ids))));
    }
}
