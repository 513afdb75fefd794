using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Queries.Expressions;

namespace SchemaBench.Advising;

/// <summary>A <c>$group</c> after some joins, split into the part that can go before them and the rest.</summary>
internal sealed class EarlyGroup
{
    private readonly Query query;
    private readonly List<Join> joins;
    private readonly int end;

    /// <summary>What the early group groups by: the joins' local fields, and the keys that need no join.</summary>
    private readonly BsonDocument keys = [];

    /// <param name="query">The whole pipeline.</param>
    /// <param name="joins">By <c>localField</c>, with nothing but filters between them and the group.</param>
    /// <param name="end">The place of the group.</param>
    public EarlyGroup(Query query, List<Join> joins, int end)
    {
        (this.query, this.joins, this.end) = (query, joins, end);
        Locals = [.. joins.Where(StartsFromOwnField).Select(join => join.LocalField!).Distinct()];
        var own = Group.GroupKeys.Where(key => Paths(key).Any() && IsOwn(key));
        foreach (var key in Locals.Select(local => (BsonValue)("$" + local)).Union(own))
        {
            keys[CodeNames.FirstFree(keys.Names, NamesFor(key))] = key;
        }
    }

    /// <summary>The fields of the pipeline's own rows that the joins start from.</summary>
    public string[] Locals { get; }

    private Stage Group => query[end];

    private BsonValue Key => Group.Fields["_id"];

    /// <summary>Why the group can't be split, as a clause; null if each part of it reads only one side.</summary>
    public string? Obstacle()
    {
        for (var at = joins[0].Start; at < end; at++)
        {
            if (query[at].Conjuncts.SelectMany(each => each.Paths).Any(path => !IsJoined(path, at)))
            {
                return "a filter between the join and the $group reads a field that grouping first would drop";
            }
        }

        if (!Group.GroupKeys.All(key => IsOwn(key) || IsJoined(key)))
        {
            return "a key of the $group is computed from both sides of the join";
        }

        if (keys.ContainsValue("$_id"))
        {
            return "the rows would be grouped by their _id, which leaves as many";
        }

        var early = Group.Accumulators.Where(field => IsOwn(field.Value)).Select(field => field.Name).Append("_id");
        if (joins.Find(join => early.Contains(join.As.Head())) is { } clashing)
        {
            return $"both the $group and the join to {clashing.From} write {clashing.As.Head()}";
        }

        return Group.Accumulators.Select(Obstacle).FirstOrDefault(reason => reason is not null);
    }

    /// <summary>What replaces the joins and the group; null if the data doesn't allow it.</summary>
    public Stage[]? Stages(Premises data)
    {
        if (!Locals.All(local => !local.Contains('.') || data.NoArray(OriginOf(local))))
        {
            return null;
        }

        var moved = query.Stages[joins[0].Start..end];
        foreach (var join in joins.Where(StartsFromOwnField))
        {
            var local = Early("$" + join.LocalField).AsPath();
            moved[join.Start - joins[0].Start] = new("$lookup", join.Fields.With("localField", local));
        }

        if (data.Attempt(() => GroupsAreFinal(data)))
        {
            return GroupingOnce(moved);
        }

        // A key of several parts tells null from missing, and a key of one doesn't.
        var losesMissing = keys.ElementCount == 1 && Key.IsObject() && Group.GroupKeys.Contains(keys[0]);
        return losesMissing && !data.NeverNull(OriginOf(Locals[0])) ? null : GroupingTwice(moved);
    }

    private string? Obstacle(BsonElement accumulator)
    {
        var (name, how) = (accumulator.Name, accumulator.Value.AsCall().Name);
        if (IsOwn(accumulator.Value))
        {
            return how is "$sum" or "$count" or "$avg" or "$min" or "$max" or "$first" or "$last"
                ? null
                : $"the {how} for {name} needs each row, and not a total of them";
        }

        if (!IsJoined(accumulator.Value))
        {
            return $"{name} is computed from both sides of the join";
        }

        // These don't mind that one row now stands for many.
        return how is "$min" or "$max" or "$first" or "$last"
            ? null
            : $"the {how} for {name} takes a joined value once for each row";
    }

    private bool GroupsAreFinal(Premises data) =>
        Array.TrueForAll(Locals, local => IsGroupedBy(local) && (!Key.IsObject() || data.NeverNull(OriginOf(local))))
        && joins.TrueForAll(join => data.AtMostOneMatch(query, join));

    /// <summary>Whether the group's key has the field, or the joined field that equals it.</summary>
    private bool IsGroupedBy(string local) => Group.GroupKeys.Contains("$" + local) || joins.Exists(join =>
    {
        var foreign = join.As.Then(join.ForeignField!);
        return join.Kind == JoinKind.Inner && join.LocalField == local && StartsFromOwnField(join)
            && join.Stages.All(stage => stage.Preserves(join.ForeignField!))
            && !joins.Exists(later => later.Start > join.Start && foreign.Overlaps(later.As))
            && Group.GroupKeys.Contains("$" + foreign);
    });

    private Stage[] GroupingOnce(Stage[] moved)
    {
        var fields = new BsonDocument().Add("_id", FinalKey(), Key.IsObject());
        foreach (var field in Group.Accumulators)
        {
            fields[field.Name] = IsOwn(field.Value) ? 1 : Call("$ifNull", field.Value[0], BsonNull.Value);
        }

        var project = new Stage("$project", fields.ElementCount > 0 ? fields : Doc("_id", 1));
        return [EarlyStage(Group.Accumulators.Where(field => IsOwn(field.Value))), .. moved, project];
    }

    private Stage[] GroupingTwice(Stage[] moved)
    {
        BsonDocument early = [], late = Doc("_id", FinalKey()), means = [];
        var counts = new BsonArray();
        foreach (var field in Group.Accumulators)
        {
            var (name, how) = (field.Name, field.Value.AsCall().Name);
            if (!IsOwn(field.Value))
            {
                late[name] = field.Value;
                continue;
            }

            early[name] = how == "$avg" ? Doc("$sum", field.Value[0]) : field.Value;
            late[name] = Doc(how is "$count" or "$avg" ? "$sum" : how, "$" + name);
            if (how == "$avg")
            {
                var taken = Group.Fields.Names.Concat(joins.Select(join => join.As.Head()));
                var count = CodeNames.FirstFree(taken, $"{name}Count", $"{name}ValueCount");
                early[count] = Doc("$sum", Call("$cond", Call("$isNumber", field.Value[0]), 1, 0));
                late[count] = Doc("$sum", "$" + count);
                means[name] = Call("$cond", "$" + count, Call("$divide", "$" + name, "$" + count), BsonNull.Value);
                counts.Add(count);
            }
        }

        Stage[] dividing = counts.Count > 0 ? [new("$set", means), new("$unset", counts)] : [];
        return [EarlyStage(early), .. moved, new("$group", late), .. dividing];
    }

    /// <summary>A path is called after itself, and a computed key as the group calls it.</summary>
    private string[] NamesFor(BsonValue key)
    {
        var whole = NewNames.Word(string.Join('.', Paths(key).Distinct()));
        var given = Key.IsObject() ? Key.AsBsonDocument.Where(part => part.Value == key) : [];
        return key.AsPath() is { } path
            ? [path.LastName(), whole]
            : [.. given.Select(part => part.Name), whole, $"{whole}Key"];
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

    private Origin? OriginOf(string local) => Origin.Of(query, joins[0].Start, local);

    private bool StartsFromOwnField(Join join) => !IsJoined(join.LocalField!, join.Start);

    private bool IsJoined(string path, int at) => joins.Exists(join => join.Start < at && path.IsWithin(join.As));

    private bool IsJoined(BsonValue expression) => Paths(expression).All(path => IsJoined(path, end));

    private bool IsOwn(BsonValue expression) =>
        !Paths(expression).Any(path => joins.Exists(join => path.Overlaps(join.As)));
}
