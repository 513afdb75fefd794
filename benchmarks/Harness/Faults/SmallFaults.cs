using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Benchmarks.Harness;

/// <summary>A value with one fault in it.</summary>
internal sealed record Faulty<T>(string Kind, string Detail, T Value);

/// <summary>The small faults that people make, each applied at every place of a query where it fits.</summary>
internal static class SmallFaults
{
    public const string Comparison = "swap a comparison";
    public const string Bound = "shift a bound";
    public const string Limit = "add a limit";
    public const string Branch = "drop a branch or a condition";
    public const string Nulls = "mistake null, missing or empty";
    public const string Stale = "leave a copy stale";

    public static readonly int[] Caps = [25, 100];

    private static readonly Dictionary<string, string> Swaps = new()
    {
        ["$gt"] = "$gte",
        ["$gte"] = "$gt",
        ["$lt"] = "$lte",
        ["$lte"] = "$lt",
    };

    public static IEnumerable<Faulty<BsonValue>> In(BsonValue value, string parent = "") => value switch
    {
        BsonDocument fields => fields.Index().SelectMany(field =>
            At(field.Item, parent, fields.ElementCount)
                .Concat(In(field.Item.Value, field.Item.Name).Select(inner =>
                    new Faulty<BsonElement?>(inner.Kind, inner.Detail, new(field.Item.Name, inner.Value))))
                .Select(fault => new Faulty<BsonValue>(fault.Kind, fault.Detail, new BsonDocument(
                    fields.Select((old, i) => i == field.Index ? fault.Value : old).OfType<BsonElement>()
                        .DistinctBy(each => each.Name))))),
        BsonArray items => items.Index().SelectMany(item => In(item.Item, parent).Select(fault =>
            fault with { Value = new BsonArray(items.Select((old, i) => i == item.Index ? fault.Value : old)) })),
        _ => [],
    };

    /// <summary>What may stand in a field's place; null to leave it out.</summary>
    private static IEnumerable<Faulty<BsonElement?>> At(BsonElement field, string parent, int siblings)
    {
        var (name, value) = (field.Name, field.Value);
        Faulty<BsonElement?> To(string kind, string newName, BsonValue newValue) =>
            new(kind, $"{Show(name, value)} -> {Show(newName, newValue)}", new(newName, newValue));

        Faulty<BsonElement?> Drop(string kind) => new(kind, $"without {Show(name, value)}", null);

        var isFilter = parent is "$match" or "filter" or "query" or "q" or "$elemMatch";
        if (Swaps.TryGetValue(name, out var swapped))
        {
            yield return To(Comparison, swapped, value);
        }

        var shifts = Swaps.ContainsKey(name) || name is "$limit" or "limit" or "$slice" or "n" or "amount";
        foreach (var shifted in shifts && parent != "deletes" ? Shifted(value) : [])
        {
            yield return To(Bound, name, shifted);
        }

        foreach (var cap in name is "$push" or "$lookup" && parent is not ("u" or "update") ? Caps : [])
        {
            yield return name == "$push"
                ? To(Limit, "$firstN", new BsonDocument { ["n"] = cap, ["input"] = value })
                : To(Limit, name, Capped(value.AsBsonDocument, cap));
        }

        var branches = name is "$or" or "$and" or "$in" or "$nin" or "branches" ? value as BsonArray ?? [] : [];
        foreach (var (index, _) in branches.Index().Where(_ => branches.Count > 1))
        {
            yield return To(Branch, name, new BsonArray(branches.Where((_, i) => i != index)));
        }

        if (isFilter && siblings > 1)
        {
            yield return Drop(Branch);
        }

        if (isFilter && value.IsBsonNull)
        {
            yield return To(Nulls, name, new BsonDocument("$exists", false));
            yield return To(Nulls, name, new BsonDocument("$type", "null"));
        }

        if (name == "$ne" && value.IsBsonNull)
        {
            yield return To(Nulls, "$exists", true);
        }

        if (name == "$ifNull" && value is BsonArray { Count: 2 } options)
        {
            yield return To(Nulls, name, new BsonArray { options[0], BsonNull.Value });
        }

        if (name == "preserveNullAndEmptyArrays")
        {
            yield return Drop(Nulls);
        }

        var isChange = parent is "u" or "update"
            || (parent is "$set" or "$inc" or "$max" or "$min" && Placeholder.NamesIn(value).Any());
        if ((isChange && siblings > 1) || (name is "multi" or "upsert" && value == true))
        {
            yield return Drop(Stale);
        }
    }

    /// <summary>A number by one and a date by a day, each way.</summary>
    private static IEnumerable<BsonValue> Shifted(BsonValue value) => value switch
    {
        BsonInt32 number => [number.Value + 1, number.Value - 1],
        BsonDateTime time => [time.ToUniversalTime().AddDays(1), time.ToUniversalTime().AddDays(-1)],
        BsonArray and [var first, BsonInt32 last] => Shifted(last).Select(other => new BsonArray { first, other }),
        _ => [],
    };

    private static BsonDocument Capped(BsonDocument join, int cap) => new BsonDocument(join.Elements)
        .Set("pipeline", new BsonArray(join.Documents("pipeline").Append(new("$limit", cap))));

    private static string Show(string name, BsonValue value) => $"{name}: {ShellWriter.SourceLine(value)}";
}
