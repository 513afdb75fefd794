using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Queries.Expressions;

namespace SchemaBench.Advising;

/// <summary>One of a study's write statements, and the upkeep that a pattern puts around it.</summary>
/// <param name="command">The write.</param>
/// <param name="effect">What it may do.</param>
/// <param name="newVariable">Gives a name like the given one that the script doesn't use.</param>
internal sealed class SourceWrite(MongoCommand command, WriteEffect effect, Func<string, string> newVariable)
{
    /// <summary>The operation that it is part of.</summary>
    public required OperationSpec Operation { get; init; }

    public MongoCommand Command => command;

    public WriteEffect Effect => effect;

    /// <summary>Whether the values that it stores are known. In a script, those that are computed aren't.</summary>
    public bool IsExact { get; init; }

    /// <summary>Whether it is written as <c>insertOne</c>, which gives one id and not a list.</summary>
    public bool IsInsertOne { get; init; }

    /// <summary>The variable that holds what it returns, if there is one or the upkeep needs one.</summary>
    public string? Result { get; set; }

    public List<string> Before { get; } = [];

    public List<string> After { get; } = [];

    public bool Inserts => command.Kind == CommandKind.Insert;

    public bool Deletes => command.Kind is CommandKind.DeleteOne or CommandKind.DeleteMany or CommandKind.FindAndDelete;

    public bool Upserts => effect.AddsOrRemoves && !Inserts && !Deletes;

    /// <summary>The conjuncts of its filter.</summary>
    public List<Predicate> Tests => Filters.Conjuncts(command.Filter);

    /// <summary>Whether it matters to what is made from these paths of a collection, or with null, from any.</summary>
    public bool Affects(string collection, IEnumerable<string>? paths) =>
        effect.Collection == collection && (effect.AddsOrRemoves || paths is null || paths.Any(effect.Changes));

    /// <summary>Adds a statement after it, and gives true for the upkeep to return.</summary>
    public bool Then(MongoCommand upkeep)
    {
        After.Add(UpkeepCode.Text(upkeep));
        return true;
    }

    /// <summary>Adds a line that keeps a read's result, and gives its variable.</summary>
    public string Keep(List<string> lines, string name, MongoCommand read)
    {
        var variable = newVariable(name);
        var whole = read.Kind == CommandKind.Aggregate ? ".toArray()" : "";
        lines.Add($"const {variable} = {UpkeepCode.Text(read)}{whole}");
        return variable;
    }

    /// <summary>The value that every document which it touches has at the path, before and after.</summary>
    public BsonValue? Pinned(string path) =>
        effect.Changes(path) ? null : Tests.Find(test => test.Field == path && Pins(test))?.Value;

    /// <summary>A test for what the documents that it touches hold at a path which it doesn't change.</summary>
    public BsonValue? Values(string path)
    {
        if (Inserts)
        {
            return InsertedValues(path);
        }

        if (Pinned(path) is { } only)
        {
            return only;
        }

        if (Upserts || effect.Changes(path))
        {
            return null;
        }

        MongoCommand distinct = new(CommandKind.Distinct, command.Collection) { Key = path, Filter = command.Filter };
        var name = path == "_id" ? "ids" : NewNames.Word($"{path}.values");
        return Doc("$in", UpkeepCode.Js(Keep(Before, name, distinct)));
    }

    /// <summary>
    /// A filter that finds the documents that it touches, both before and after, and perhaps some others. Null if
    /// there is none.
    /// </summary>
    public BsonValue? Touched()
    {
        var staysTrue = !Inserts
            && command.Filter is BsonDocument
            && new Stage("$match", command.Filter).Reads?.Any(effect.Changes) == false
            && (!Upserts || Tests.TrueForAll(Pins));
        return staysTrue ? command.Filter : Values("_id") is { } ids ? Doc("_id", ids) : null;
    }

    /// <summary>Whether the predicate holds for one value only.</summary>
    private static bool Pins(Predicate test) =>
        test is { IsEquality: true, Value: not (BsonDocument or BsonRegularExpression) };

    private BsonValue? InsertedValues(string path)
    {
        var documents = command.Documents as BsonArray;
        var values = documents?.Select(each => (each as BsonDocument)?.GetValue(path, null)).ToList();
        if (IsExact && values?.TrueForAll(value => value is not (null or BsonDocument)) == true)
        {
            return values is [var only] ? only : Call("$in", values.OfType<BsonValue>());
        }

        if (path != "_id")
        {
            return null;
        }

        Result ??= newVariable("added");
        return IsInsertOne
            ? UpkeepCode.Js($"{Result}.insertedId")
            : Doc(("$in", UpkeepCode.Js($"Object.values({Result}.insertedIds)")));
    }
}
