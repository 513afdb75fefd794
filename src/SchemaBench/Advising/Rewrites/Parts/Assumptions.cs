using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Advising.Rewrites.Syntax;

namespace SchemaBench.Advising.Rewrites;

/// <summary>What rewrites assume, each with a search for a counter-example that needs no index.</summary>
internal static class Assumptions
{
    /// <summary>The most rows that a join is trusted to put into one list.</summary>
    public const int MostMatches = 1000;

    public static Assumption NoArray(Origin field) =>
        Nothing($"{field} is never an array{(field.Field.Contains('.') ? " or inside one" : "")}.", field,
            Arrays(field));

    public static Assumption Present(Origin field) =>
        Nothing($"{field} is never null or missing.", field, Doc(field.Field, BsonNull.Value));

    public static Assumption Typed(Origin field, string type, bool orNull) => Nothing(
        $"{field} is always {(type == "objectId" ? "an" : "a")} {type}{(orNull ? ", if it has a value" : "")}.",
        field,
        [
            .. Arrays(field),
            Doc(field.Field, Doc("$not", Doc("$type", type)).Add("$ne", BsonNull.Value, orNull)),
            .. type == "number" ? [Doc(field.Field, double.NaN)] : Array.Empty<BsonDocument>(),
        ]);

    /// <summary>Null and missing pass only with <paramref name="orNull"/>.</summary>
    public static Assumption ListOf(Origin field, bool documents, bool orNull)
    {
        var (list, type) = ("$" + field.Field, Doc("$type", "$$this"));
        var wrong = documents ? Call("$ne", type, "object") : Call("$in", type, new BsonArray { "array", "regex" });
        var anyWrong = Call("$anyElementTrue", Doc("$map", new BsonDocument { ["input"] = list, ["in"] = wrong }));
        var otherwise = orNull ? Call("$gt", list, BsonNull.Value) : (BsonValue)true;
        return Nothing(
            $"{field} is always a list of {(documents ? "documents" : "plain values")}"
            + $"{(orNull ? ", if it has a value" : "")}.",
            field,
            [.. Arrays(field).Skip(1), Doc("$expr", Call("$cond", Doc("$isArray", list), anyWrong, otherwise))]);
    }

    public static Assumption NeverEmpty(Origin field) =>
        Nothing($"{field} is never an empty list.", field, Doc(field.Field, Doc("$size", 0)));

    public static Assumption Repeats(Origin field, int most) => Search(
        $"No {(most == 1 ? "two" : $"more than {most}")} documents of {field.Collection} have the same {field.Field}.",
        field,
        CountBy(field, "documents"),
        new("$match", Doc("documents", Doc("$gt", most))));

    public static Assumption OneMatch(Origin local, Origin foreign) => Search(
        $"Every {local} matches the {foreign.Field} of exactly one document of {foreign.Collection}.",
        local,
        CountBy(local, "uses"),
        Union(foreign, CountBy(foreign, "matches")),
        new("$group", Doc("_id", "$_id").Add("uses", Doc("$sum", "$uses")).Add("matches", Doc("$sum", "$matches"))),
        new("$match", Doc("uses", Doc("$gt", 0)).Add("matches", Doc("$ne", 1))));

    /// <summary>Then two values are equal just where JavaScript writes them alike.</summary>
    public static Assumption SameKeys(Origin local, Origin foreign)
    {
        Stage TypesOf(Origin field) => new("$group", Doc("_id", Doc("$type", "$" + field.Field)));
        var allowed = new BsonArray(new[] { "int", "long", "string", "objectId" }.Select(t => new BsonArray { t }));
        return Search(
            $"{local} and {foreign} always hold the same one of these types: int, long, string or objectId.",
            local,
            TypesOf(local),
            Union(foreign, TypesOf(foreign)),
            new("$group", Doc("_id", BsonNull.Value).Add("types", Doc("$addToSet", "$_id"))),
            new("$match", Doc("types", Doc("$nin", allowed))));
    }

    private static Stage Union(Origin with, Stage stage) =>
        new("$unionWith", Doc("coll", with.Collection).Add("pipeline", new BsonArray { stage.Body }));

    private static Stage CountBy(Origin field, string name) =>
        new("$group", Doc("_id", "$" + field.Field).Add(name, Doc("$sum", 1)));

    /// <summary>A test for an array at the field, and one for each of its parents.</summary>
    private static BsonDocument[] Arrays(Origin field) => field.Field == ""
        ? []
        : [Doc(field.Field, Doc("$type", "array")), .. Arrays(field with { Field = field.Field.Parent() })];

    private static Assumption Nothing(string text, Origin field, params BsonDocument[] tests) =>
        Search(text, field, new Stage("$match", tests is [var only] ? only : Call("$or", tests)));

    private static Assumption Search(string text, Origin field, params Stage[] stages) => new(
        field.Unwinds is [.., var last] ? $"{text[..^1]}, once {last.Unwound()} is unwound." : text,
        new MongoCommand(CommandKind.Aggregate, field.Collection)
        {
            Pipeline = new([.. field.Unwinds, .. stages, new Stage("$limit", 1)]),
        });
}
