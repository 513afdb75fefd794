using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Queries.Expressions;

namespace SchemaBench.Advising;

/// <summary>The fields in which each document keeps totals of its matches in a join, and their upkeep.</summary>
internal sealed class KeptTotals(StoredJoin stored) : JoinUpkeep(stored)
{
    private readonly List<Total> totals = [];

    /// <summary>The field that holds the matches while the totals are worked out.</summary>
    private string Matches =>
        field ??= Stored.FreeName(Stored.AllCode, "matches", $"all{NewNames.Joined([Stored.Join.From])}");

    protected override Stage Lookup => Stored.Lookup(Matches, Filter);

    protected override BsonDocument Values => Each(total =>
        total.Path is null ? Doc("$size", "$" + Matches) : Doc(total.Operator, $"${Matches}.{total.Path}"));

    protected override IEnumerable<string> Reads =>
    [
        .. totals.Select(total => total.Path).OfType<string>(),
        .. Filter.SelectMany(stage => stage.Conjuncts).SelectMany(conjunct => conjunct.Paths),
    ];

    private Stage[] Filter => Stored.Join.StagesAfterKey;

    /// <summary>Adds a field for a total, unless it has one, and gives the expression that reads it.</summary>
    public BsonValue Keep(string total, string? path)
    {
        if (!totals.Exists(each => (each.Operator, each.Path) == (total, path)))
        {
            var what = path is null ? "count" : $"{total[1..]}.{path}";
            string[] names = [$"{Target}.{what}", $"{Stored.Join.As}.{what}", $"stored.{Target}.{what}"];
            var name = Stored.FreeName($"{Stored.AllCode} {Values}", [.. names.Select(NewNames.Word)]);
            totals.Add(new(name, total, path));
        }

        return "$" + totals.First(each => (each.Operator, each.Path) == (total, path)).Name;
    }

    /// <summary>The stages that add the fields to the holder's data set.</summary>
    public Stage[] Seeding() => [Stored.SeedingLookup(Matches, Filter), new("$set", Values), new("$unset", Matches)];

    protected override IEnumerable<string> Refresh(BsonDocument matches, BsonDocument holders)
    {
        var values = Each(total => UpkeepCode.Js($"totals?.{total.Name} ?? {(total.IsSum ? "0" : "null")}"));
        return
        [
            $"const [totals] = {UpkeepCode.Result(Totalled(matches, BsonNull.Value))}",
            Update(holders, Doc("$set", values)),
        ];
    }

    /// <summary>New documents are simply added to counts and sums.</summary>
    protected override void ExtendOfTarget(SourceWrite write, BsonValue touched)
    {
        if (!write.Inserts || !totals.TrueForAll(total => total.IsSum))
        {
            base.ExtendOfTarget(write, touched);
            return;
        }

        var added = write.Keep(write.After, "added", Name, Totalled(touched, KeyOf(Foreign)));
        var increment = Update(Holders, Doc("$inc", Each(total => UpkeepCode.Js(total.Name))));
        write.After.Add(ForEachKey($"{{ _id: key, {string.Join(", ", Fields)} }}", added, increment));
    }

    private MongoCommand Totalled(BsonValue filter, BsonValue key)
    {
        var accumulators = Each(total => Doc(total.Operator, total.Path is null ? 1 : "$" + total.Path));
        return UpkeepCode.Aggregate(Target, filter, [.. Filter, new("$group", Doc("_id", key).AddRange(accumulators))]);
    }

    private BsonDocument Each(Func<Total, BsonValue> value) => Doc(totals.Select(total => (total.Name, value(total))));

    /// <param name="Name">Its field.</param>
    /// <param name="Operator"><c>$sum</c>, <c>$avg</c>, <c>$min</c> or <c>$max</c>.</param>
    /// <param name="Path">What is totalled of each match; null for the number of matches.</param>
    private sealed record Total(string Name, string Operator, string? Path)
    {
        public bool IsSum => Operator == "$sum";
    }
}
