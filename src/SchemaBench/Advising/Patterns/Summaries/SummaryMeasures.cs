using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Queries.Expressions;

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

    /// <summary>The figures that the group needs. Null where it declines.</summary>
    public static SummaryMeasures? Of(SplitGroup split, Scope scope)
    {
        var measures = new SummaryMeasures(split.Order);
        foreach (var figure in split.Group.Accumulators)
        {
            if (scope.VaryingPart(figure.Value) is { } part)
            {
                return scope.Input.Decline<SummaryMeasures>($"the figure {figure.Name} depends on {part}");
            }

            if (!measures.Add(figure.Name, figure.Value))
            {
                return scope.Input.Decline<SummaryMeasures>(
                    $"a summary doesn't keep the {figure.Value.AsCall().Name} that {figure.Name} needs");
            }
        }

        return measures.SortedBy.Count > 0 && !split.KeepsOrder
            ? scope.Input.Decline<SummaryMeasures>("which row is first or last can't be told from the rows' fields")
            : measures;
    }

    /// <summary>Whether a summary keeps accumulators of this kind.</summary>
    public static bool IsKept(BsonValue accumulator) =>
        accumulator.AsCall().Name is "$sum" or "$min" or "$max" or "$top" or "$bottom";

    /// <summary>What an average divides by is the sum of this.</summary>
    public static BsonDocument OneIfNumber(BsonValue value) => Call("$cond", Call("$isNumber", value), 1, 0);

    /// <summary>Keeps the number of rows too, and gives its field.</summary>
    public string RowCount() => Keep(Kept, Doc("$sum", 1), "count", "documents");

    /// <summary>The stages that stand for the query's group.</summary>
    public List<Stage> Regroup(BsonValue key)
    {
        var (group, averages) = (Doc("_id", key).AddRange(regrouped), new BsonDocument());
        var counts = new BsonArray();
        foreach (var (name, kept) in countsOfAverages)
        {
            var count = NewNames.FirstFree(group.Contains, $"{name}Count", $"{name}Divisor");
            group[count] = Doc("$sum", "$" + kept);
            var mean = Call("$divide", "$" + name, "$" + count);
            averages[name] = Call("$cond", Call("$gt", "$" + count, 0), mean, BsonNull.Value);
            counts.Add(count);
        }

        return counts.Count == 0
            ? [new("$group", group)]
            : [new("$group", group), new("$set", averages), new("$unset", counts is [var only] ? only : counts)];
    }

    /// <summary>The field that has the value. If there is none, it is added under the first free name.</summary>
    private static string Keep(BsonDocument fields, BsonValue value, params string[] names)
    {
        var name = fields.Where(field => field.Value == value).Select(field => field.Name).FirstOrDefault()
            ?? NewNames.FirstFree(fields.Contains, names);
        fields[name] = value;
        return name;
    }

    /// <summary>Keeps what a field of the query's group needs. False if it can't be put together from parts.</summary>
    private bool Add(string name, BsonValue accumulator)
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

    private BsonDocument Total(string name, string kind, BsonValue value) =>
        new(kind, "$" + Keep(Kept, Doc(kind, value), name, NewNames.Word($"{name}.{kind}")));

    private BsonDocument Average(string name, BsonValue value)
    {
        var stem = value.AsPath() is { } path ? NewNames.Word(path) : name;
        var sum = Total($"{stem}Sum", "$sum", value);
        countsOfAverages[name] = Keep(Kept, Doc("$sum", OneIfNumber(value)), $"{stem}Count", $"{stem}Divisor");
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
        var end = kind == "$top" ? "first" : "last";
        var empty = Doc(kind, Doc(("sortBy", sortBy), ("output", new BsonDocument())));
        var row = Kept.Names.FirstOrDefault(each => Kept[each].AsBsonDocument.Document(kind)?["sortBy"] == sortBy)
            ?? Keep(Kept, empty, end, $"{end}By{NewNames.Joined(sort.Names)}");
        var output = Kept[row][kind]["output"].AsBsonDocument;
        string InRow(string field, BsonValue kept) => $"{row}.{Keep(output, kept, field, $"{field}Value")}";
        var by = Doc(sortBy.Select(key => (InRow(NewNames.Word(key.Name), "$" + key.Name), key.Value)));
        return Doc(kind, Doc(("sortBy", by), ("output", "$" + InRow(name, value))));
    }
}
