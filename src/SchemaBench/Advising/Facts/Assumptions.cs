using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Queries.Expressions;

namespace SchemaBench.Advising;

/// <summary>What rules and patterns assume, each with a search for a counter-example that needs no index.</summary>
internal static class Assumptions
{
    public static Assumption NoArray(StoredField field) => NoDocument(
        $"{field} is never an array{(field.Path.Contains('.') ? " or inside one" : "")}", field, Arrays(field.Path));

    /// <summary>Null passes.</summary>
    public static Assumption NeverMissing(StoredField field) =>
        NoDocument($"{field} is never missing", field, HasType(field, "$eq", "missing"));

    /// <summary>A missing value fails too, as a filter takes it for null.</summary>
    public static Assumption NeverNull(StoredField field) =>
        NoDocument($"{field} is never null or missing", field, Doc(field.Path, BsonNull.Value));

    /// <summary>For a name that a change is about to use.</summary>
    public static Assumption Absent(StoredField field) => NoDocument(
        $"No document of {field.Collection} has a field {field.Path} already", field, HasType(field, "$ne", "missing"));

    /// <summary>Doubles are rounded, so to take one off a sum doesn't undo adding it.</summary>
    public static Assumption NoDouble(StoredField field) =>
        NoDocument($"{field} is never a double", field, HasType(field, "$eq", "double"));

    /// <summary>No array passes, and no NaN.</summary>
    /// <param name="field">What it is about.</param>
    /// <param name="type">A name that <c>$type</c> takes in a filter.</param>
    /// <param name="orNull">Whether null and missing pass.</param>
    public static Assumption Typed(StoredField field, string type, bool orNull)
    {
        var wrong = Arrays(field.Path);
        wrong.Add(Doc(field.Path, Doc("$not", Doc("$type", type)).Add("$ne", BsonNull.Value, orNull)));
        if (type == "number")
        {
            wrong.Add(Doc(field.Path, double.NaN));
        }

        var claim = $"{field} is always {(type == "objectId" ? "an" : "a")} {type}{IfSet(orNull)}";
        return NoDocument(claim, field, wrong) with { Implies = orNull ? NoArray(field) : Typed(field, type, true) };
    }

    /// <summary>Null and missing pass only with <paramref name="orNull"/>.</summary>
    public static Assumption ListOf(StoredField field, bool documents, bool orNull)
    {
        var (list, type) = ("$" + field.Path, Doc("$type", "$$this"));
        var wrong = documents ? Call("$ne", type, "object") : Call("$in", type, new BsonArray { "array", "regex" });
        var anyWrong = Call("$anyElementTrue", Doc("$map", Doc("input", list).Add("in", wrong)));
        var otherwise = orNull ? Call("$gt", list, BsonNull.Value) : (BsonValue)true;
        return NoDocument(
            $"{field} is always a list of {(documents ? "documents" : "plain values")}{IfSet(orNull)}",
            field,
            [.. Arrays(field.Path.Parent()), Doc("$expr", Call("$cond", Doc("$isArray", list), anyWrong, otherwise))]);
    }

    public static Assumption NeverEmpty(StoredField field) =>
        NoDocument($"{field} is never an empty list", field, Doc(field.Path, Doc("$size", 0)));

    /// <summary>The key is one or more fields of one collection. An array counts as one value.</summary>
    public static Assumption Unique(params IReadOnlyList<StoredField> key) => RepeatsAtMost(1, key);

    /// <summary>The key is one or more fields of one collection. An array counts as one value.</summary>
    public static Assumption RepeatsAtMost(int most, params IReadOnlyList<StoredField> key) => Search(
        $"No {(most == 1 ? "two" : $"more than {most}")} documents of {key[0].Collection} have the same {Paths(key)}",
        key[0],
        CountBy(key, "documents"),
        new("$match", Doc("documents", Doc("$gt", most))));

    /// <summary>Each key is one or more fields of one collection, in the same order.</summary>
    public static Assumption OneMatch(IReadOnlyList<StoredField> local, IReadOnlyList<StoredField> foreign) => Search(
        $"Every {NewNames.List(local.Select(field => $"{field}"))} matches the {Paths(foreign)} of exactly one "
        + $"document of {foreign[0].Collection}",
        local[0],
        CountBy(local, "uses"),
        Union(foreign[0], CountBy(foreign, "matches")),
        new("$group", Doc("_id", "$_id").Add("uses", Doc("$sum", "$uses")).Add("matches", Doc("$sum", "$matches"))),
        new("$match", Doc("uses", Doc("$gt", 0)).Add("matches", Doc("$ne", 1))));

    /// <summary>Then two values are equal just where JavaScript writes them alike.</summary>
    public static Assumption SameKeyType(StoredField local, StoredField foreign)
    {
        Stage TypesOf(StoredField field) => new("$group", Doc("_id", Doc("$type", "$" + field.Path)));
        var allowed = new BsonArray(new[] { "int", "long", "string", "objectId" }.Select(t => new BsonArray { t }));
        return Search(
            $"{local} and {foreign} always hold the same one of these types: int, long, string or objectId",
            local,
            TypesOf(local),
            Union(foreign, TypesOf(foreign)),
            new("$group", Doc("_id", BsonNull.Value).Add("types", Doc("$addToSet", "$_id"))),
            new("$match", Doc("types", Doc("$nin", allowed))));
    }

    private static string IfSet(bool orNull) => orNull ? ", if it has a value" : "";

    private static string Paths(IEnumerable<StoredField> key) => NewNames.List(key.Select(field => field.Path));

    private static BsonDocument HasType(StoredField field, string comparison, string type) =>
        Doc("$expr", Call(comparison, Doc("$type", "$" + field.Path), type));

    private static Stage Union(StoredField with, Stage stage) =>
        new("$unionWith", Doc("coll", with.Collection).Add("pipeline", new Pipeline([.. with.Stages, stage]).Body));

    private static Stage CountBy(IReadOnlyList<StoredField> key, string name)
    {
        BsonValue value = key is [var only] ? "$" + only.Path : new BsonArray(key.Select(field => "$" + field.Path));
        return new("$group", Doc("_id", value).Add(name, Doc("$sum", 1)));
    }

    /// <summary>A filter for an array at the path, and one for each of its parents.</summary>
    private static List<BsonDocument> Arrays(string path) =>
        path == "" ? [] : [Doc(path, Doc("$type", "array")), .. Arrays(path.Parent())];

    /// <summary>That no document passes any of the filters.</summary>
    private static Assumption NoDocument(string claim, StoredField field, params List<BsonDocument> filters) =>
        Search(claim, field, new Stage("$match", filters is [var only] ? only : Call("$or", filters)));

    private static Assumption Search(string claim, StoredField field, params Stage[] search)
    {
        var unwound = field.Stages.Select(stage => stage.UnwoundPath).LastOrDefault(path => path is not null);
        var check = new MongoCommand(CommandKind.Aggregate, field.Collection)
        {
            Pipeline = new([.. field.Stages, .. search, new Stage("$limit", 1)]),
        };
        return new(unwound is null ? $"{claim}." : $"{claim}, once {unwound} is unwound.", check);
    }
}
