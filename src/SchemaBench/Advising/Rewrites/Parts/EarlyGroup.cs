using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Advising.Rewrites.Syntax;

namespace SchemaBench.Advising.Rewrites;

/// <summary>A <c>$group</c> after some joins, split into the part that can go before them and the rest.</summary>
internal sealed class EarlyGroup
{
    private readonly Query query;
    private readonly List<Join> joins;
    private readonly int end;

    /// <summary>What the early group groups by: the joins' local fields, and the keys that need no join.</summary>
    private readonly BsonDocument keys = [];

    private EarlyGroup(Query query, List<Join> joins, int end)
    {
        (this.query, this.joins, this.end) = (query, joins, end);
        Locals = [.. joins.Where(join => !IsJoined(join.Local!, join.At)).Select(join => join.Local!).Distinct()];
        var own = Group.Keys().Where(key => Expressions.Paths(key).Any() && IsOwn(key));
        foreach (var key in Locals.Select(local => (BsonValue)("$" + local)).Union(own))
        {
            keys[(key.AsPath()?.LastName() ?? "key").Unlike(keys.Names)] = key;
        }
    }

    public string[] Locals { get; }

    private Stage Group => query[end];

    private BsonValue Key => Group.Fields["_id"];

    /// <summary>Null unless each key and each accumulator reads only one side of the joins.</summary>
    /// <param name="query">The whole pipeline.</param>
    /// <param name="joins">With nothing but filters between them and the group.</param>
    /// <param name="end">The place of the group.</param>
    public static EarlyGroup? Plan(Query query, List<Join> joins, int end)
    {
        var early = new EarlyGroup(query, joins, end);
        var names = joins.ConvertAll(join => join.As);
        var filtersAreJoined = Enumerable.Range(joins[0].At, end - joins[0].At).All(at =>
            query[at].Tests().SelectMany(test => test.Paths()).All(path => early.IsJoined(path, at)));
        bool Fits(BsonElement field) => early.IsOwn(field.Value)
            ? !names.Exists(name => name.Head() == field.Name) && field.Value.AsCall().Name
                is "$sum" or "$count" or "$avg" or "$min" or "$max" or "$first" or "$last"

            // These don't mind that one row now stands for many.
            : early.IsJoined(field.Value) && field.Value.AsCall().Name is "$min" or "$max" or "$first" or "$last";

        return filtersAreJoined && early.Group.Accumulators().All(Fits)
            && early.Group.Keys().All(key => early.IsOwn(key) || early.IsJoined(key))
            && !early.keys.ContainsValue("$_id") && !names.Exists(name => name.Head() == "_id")
            ? early
            : null;
    }

    /// <summary>What replaces the joins and the group.</summary>
    public Stage[]? Stages(Premises data)
    {
        var moved = query.Stages[joins[0].At..end];
        foreach (var join in joins.Where(join => !IsJoined(join.Local!, join.At)))
        {
            moved[join.At - joins[0].At] =
                new("$lookup", join.Fields.With("localField", Early("$" + join.Local).AsPath()));
        }

        return Locals.All(local => !local.Contains('.') || data.NoArray(OriginOf(local)))
            ? data.Attempt(() => Once(moved, data)) ?? Twice(moved, data)
            : null;
    }

    /// <summary>Where the early groups are the final ones already.</summary>
    private Stage[]? Once(Stage[] moved, Premises data)
    {
        bool IsKey(string local) => Group.Keys().Contains("$" + local) || joins.Exists(join =>
            join.Kind == JoinKind.Inner && join.Local == local && !IsJoined(local, join.At)
            && join.Inside.Stages.All(stage => stage.Keeps(join.Foreign!))
            && !joins.Exists(later => later.At > join.At && join.As.Then(join.Foreign!).Overlaps(later.As))
            && Group.Keys().Contains("$" + join.As.Then(join.Foreign!)));

        // A key of several parts tells null from missing.
        if (!Array.TrueForAll(Locals, local => IsKey(local) && (!Key.IsObject() || data.Present(OriginOf(local))))
            || !joins.TrueForAll(join => data.AtMostOneMatch(query, join)))
        {
            return null;
        }

        var fields = new BsonDocument().Add("_id", FinalKey(), Key.IsObject())
            .AddRange(Group.Accumulators().Select(field =>
            new BsonElement(field.Name, IsOwn(field.Value) ? 1 : Call("$ifNull", field.Value[0], BsonNull.Value))));
        var project = new Stage("$project", fields.ElementCount > 0 ? fields : Doc("_id", 1));
        return [EarlyStage(Group.Accumulators().Where(field => IsOwn(field.Value))), .. moved, project];
    }

    private Stage[]? Twice(Stage[] moved, Premises data)
    {
        if (keys.ElementCount == 1 && Key.IsObject() && Group.Keys().Contains(keys[0])
            && !data.Present(OriginOf(Locals[0])))
        {
            return null;
        }

        BsonDocument early = [], late = Doc("_id", FinalKey()), means = [];
        var counts = new BsonArray();
        foreach (var field in Group.Accumulators())
        {
            var (name, how) = (field.Name, field.Value.AsCall().Name);
            early.Add(name, how == "$avg" ? Doc("$sum", field.Value[0]) : field.Value, IsOwn(field.Value));
            late[name] = IsOwn(field.Value) ? Doc(how is "$count" or "$avg" ? "$sum" : how, "$" + name) : field.Value;
            if (how == "$avg")
            {
                var count = $"{name}Count".Unlike([.. Group.Fields.Names, .. joins.Select(join => join.As.Head())]);
                early[count] = Doc("$sum", Call("$cond", Call("$isNumber", field.Value[0]), 1, 0));
                late[count] = Doc("$sum", "$" + count);
                means[name] = Call("$cond", "$" + count, Call("$divide", "$" + name, "$" + count), BsonNull.Value);
                counts.Add(count);
            }
        }

        Stage[] dividing = counts.Count > 0 ? [new("$set", means), new("$unset", counts)] : [];
        return [EarlyStage(early), .. moved, new("$group", late), .. dividing];
    }

    private Stage EarlyStage(IEnumerable<BsonElement> accumulators) =>
        new("$group", Doc("_id", keys.ElementCount == 1 ? keys[0] : keys).AddRange(accumulators));

    private BsonValue FinalKey()
    {
        BsonValue Part(BsonValue key) => IsOwn(key) && keys.ContainsValue(key) ? Early(key) : key;
        return Key.IsObject() ? Key.AsBsonDocument.MapValues(Part) : Part(Key);
    }

    /// <summary>Where a key is after the early group.</summary>
    private BsonValue Early(BsonValue key) =>
        keys.ElementCount == 1 ? "$_id" : "$_id." + keys.First(each => each.Value == key).Name;

    private Origin? OriginOf(string local) => Origin.Of(query, joins[0].At, local);

    private bool IsJoined(string path, int at) => joins.Exists(join => join.At < at && path.IsWithin(join.As));

    private bool IsJoined(BsonValue expression) => Expressions.Paths(expression).All(path => IsJoined(path, end));

    private bool IsOwn(BsonValue expression) =>
        !Expressions.Paths(expression).Any(path => joins.Exists(join => path.Overlaps(join.As)));
}
