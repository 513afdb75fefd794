using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Advising.Terms;

namespace SchemaBench.Advising;

/// <summary>Collects what a summary keeps for each key, and how the query gets its own figures from that.</summary>
/// <param name="order">Of the rows that reach the group; empty if they aren't sorted.</param>
internal sealed class SummaryMeasures(BsonDocument order)
{
    private readonly BsonDocument regrouped = [];
    private readonly Dictionary<string, string> countsOfAverages = [];

    /// <summary>Accumulators by name. Each is a sum, a least or greatest value, or a first or last row.</summary>
    public BsonDocument Kept { get; } = [];

    /// <summary>The paths that decide which row is first or last.</summary>
    public List<string> SortedBy { get; } = [];

    /// <summary>What an average divides by is the sum of this.</summary>
    public static BsonDocument OneIfNumber(BsonValue value) => Op("$cond", Op("$isNumber", value), 1, 0);

    /// <summary>Keeps what a field of the query's group needs. False if it can't be put together from parts.</summary>
    public bool Add(string name, BsonValue accumulator)
    {
        if (accumulator is not BsonDocument { ElementCount: 1 } call)
        {
            return false;
        }

        var (kind, value) = (call.FirstName(), call[0]);
        var whole = kind switch
        {
            "$sum" or "$min" or "$max" => Total(name, kind, value),
            "$count" => Total(name, "$sum", 1),
            "$avg" => Average(name, value),
            "$first" => End(name, "$top", order, value),
            "$last" => End(name, "$bottom", order, value),
            "$top" or "$bottom" when value is BsonDocument end && end.Document("sortBy") is { } by =>
                End(name, kind, by, end.GetValue("output", BsonNull.Value)),
            _ => null,
        };
        regrouped.Add(name, whole, whole is not null);
        return whole is not null;
    }

    /// <summary>Keeps the number of rows too, and gives its field.</summary>
    public string RowCount() => Keep(Kept, "count", Doc(("$sum", 1)));

    /// <summary>The stages that stand for the query's group.</summary>
    public List<Stage> Regroup(BsonValue key)
    {
        var (group, averages) = (Doc(("_id", key)).AddRange(regrouped), new BsonDocument());
        var counts = new BsonArray();
        foreach (var (name, kept) in countsOfAverages)
        {
            var count = UniqueNames.Free($"{name}Count", group.Contains);
            group[count] = Doc(("$sum", "$" + kept));
            var mean = Op("$divide", "$" + name, "$" + count);
            averages[name] = Op("$cond", Op("$gt", "$" + count, 0), mean, BsonNull.Value);
            counts.Add(count);
        }

        return counts.Count == 0
            ? [new("$group", group)]
            : [new("$group", group), new("$set", averages), new("$unset", counts is [var only] ? only : counts)];
    }

    /// <summary>The field that has the value. If there is none, it is added under a name like this.</summary>
    private static string Keep(BsonDocument fields, string name, BsonValue value)
    {
        name = fields.Where(field => field.Value == value).Select(field => field.Name).FirstOrDefault()
            ?? UniqueNames.Free(name, fields.Contains);
        fields[name] = value;
        return name;
    }

    private BsonDocument Total(string name, string kind, BsonValue value) =>
        new(kind, "$" + Keep(Kept, name, new BsonDocument(kind, value)));

    private BsonDocument Average(string name, BsonValue value)
    {
        var stem = FieldUse.PathOf(value) is { } path ? NewNames.Word(path) : name;
        var sum = Total($"{stem}Sum", "$sum", value);
        countsOfAverages[name] = Keep(Kept, $"{stem}Count", Doc(("$sum", OneIfNumber(value))));
        return sum;
    }

    /// <summary>The row keeps what it was sorted by. Its id settles ties, which the query leaves open.</summary>
    private BsonDocument? End(string name, string kind, BsonDocument sort, BsonValue value)
    {
        if (!sort.Values.All(direction => direction.IsNumeric))
        {
            return null;
        }

        var sortBy = new BsonDocument(sort.Elements).Merge(new("_id", 1));
        SortedBy.AddRange(sortBy.Names);
        var row = Kept.Names.FirstOrDefault(each => Kept[each].AsBsonDocument.Document(kind)?["sortBy"] == sortBy)
            ?? Keep(Kept, kind == "$top" ? "first" : "last", Doc((kind, Doc(("sortBy", sortBy), ("output", Doc())))));
        var output = Kept[row][kind]["output"].AsBsonDocument;
        string InRow(string field, BsonValue kept) => $"{row}.{Keep(output, field, kept)}";
        var by = Doc(sortBy.Select(key => (InRow(NewNames.Word(key.Name), "$" + key.Name), key.Value)));
        return Doc((kind, Doc(("sortBy", by), ("output", "$" + InRow(name, value)))));
    }
}
