using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Measuring;

/// <summary>A document at the place that a sort gave it, and the rows of the answer that it becomes.</summary>
internal sealed record SortedRow(BsonDocument Key, BsonArray Output);

/// <summary>A query that ends in a sort, a page of it, and stages that treat each row by itself.</summary>
internal sealed record SortedQuery(MongoCommand Command, BsonDocument Sort, long Start, long? End)
{
    private List<Stage> UpToSort { get; init; } = [];

    private List<Stage> BeforePage { get; init; } = [];

    private List<Stage> AfterPage { get; init; } = [];

    /// <summary>Null for any other query. Under a limit with no sort at all, all rows tie.</summary>
    public static SortedQuery? Of(MongoCommand command)
    {
        var stages = command.Kind == CommandKind.Find ? PageOf(command) : [.. command.Pipeline.Stages];
        var sort = stages.FindLastIndex(stage => stage.Name == "$sort");
        var rest = stages[(sort + 1)..];
        if (sort < 0)
        {
            // A hint, or the order in an array, may be what the query relies on.
            rest = [.. stages.SkipWhile(stage => stage.Name is "$match" or "$group")];
            if (rest is not [{ Name: "$limit" or "$skip" }, ..] || command.Options.Contains("hint"))
            {
                return null;
            }
        }

        var before = rest.Exists(IsPaging) ? rest.TakeWhile(stage => !IsPaging(stage)).ToList() : [];
        var paging = rest.Skip(before.Count).TakeWhile(IsPaging).ToList();
        var after = rest[(before.Count + paging.Count)..];
        var key = sort < 0 ? [] : stages[sort].Fields;
        if (!before.Concat(after).All(IsRowByRow) || !key.All(f => f.Value.IsNumeric && !f.Name.StartsWith('$')))
        {
            return null;
        }

        var (start, end) = paging.Aggregate((Start: 0L, End: (long?)null), (page, stage) => stage.Name == "$skip"
            ? (page.Start + stage.Argument.ToInt64(), page.End)
            : (page.Start, Math.Min(page.End ?? long.MaxValue, page.Start + stage.Argument.ToInt64())));
        var head = stages[..^rest.Count];
        return new(command, key, start, end) { UpToSort = head, BeforePage = before, AfterPage = after };
    }

    /// <summary>The first rows in the sort's order, before any are skipped.</summary>
    public async Task<List<SortedRow>> RowsAsync(long? most, Func<MongoCommand, Task<BsonArray>> send)
    {
        var keys = new BsonDocument(Sort.Names.Select((path, i) => new BsonElement($"k{i}", "$" + path)));
        if (Command.Kind == CommandKind.Find)
        {
            // A find's projection has operators that no stage has, so it is asked twice, in one total order.
            var sort = new BsonDocument(Sort.Elements).Merge(new("_id", 1));
            var limit = most is null ? null : new BsonInt64(most.Value);
            var all = Command with { Sort = sort, Skip = null, Limit = limit };
            var keyed = await send(all with { Projection = keys.Add("_id", 1) });
            return [.. keyed.Zip(await send(all), (key, row) => new SortedRow(key.AsBsonDocument, [row]))];
        }

        List<Stage> stages =
        [
            .. UpToSort,
            new("$replaceWith", new BsonDocument { ["key"] = keys, ["row"] = "$$ROOT" }),
            .. BeforePage.Count > 0 ? [Apart(BeforePage), new("$unwind", "$row")] : (Stage[])[],
            .. most is null ? [] : (Stage[])[new("$limit", most.Value)],
            .. AfterPage.Count > 0 ? [Apart(AfterPage)] : (Stage[])[],
        ];
        var rows = await send(Command with { Pipeline = new(stages) });
        return [.. rows.Select(row =>
            new SortedRow(row["key"].AsBsonDocument, row["row"] as BsonArray ?? [row["row"]]))];
    }

    private static List<Stage> PageOf(MongoCommand find)
    {
        (string Name, BsonValue? Argument)[] parts =
        [
            ("$sort", find.Sort is BsonDocument { ElementCount: > 0 } sort ? sort : null),
            ("$skip", find.Skip?.ToInt64() is > 0 and var skip ? skip : null),
            ("$limit", find.Limit?.ToInt64() is { } limit and not 0 ? Math.Abs(limit) : null),
        ];
        return [.. parts
            .Where(part => part.Argument is not (null or BsonNull))
            .Select(part => new Stage(part.Name, part.Argument!))];
    }

    private static bool IsPaging(Stage stage) => stage.Name is "$skip" or "$limit";

    private static bool IsRowByRow(Stage stage) => stage.Name is "$match" or "$project" or "$set" or "$addFields"
        or "$unset" or "$lookup" or "$graphLookup" or "$unwind" or "$replaceRoot" or "$replaceWith" or "$redact";

    /// <summary>Runs the stages on each row alone, so that its key stays beside what comes out.</summary>
    private static Stage Apart(List<Stage> stages) => new("$lookup", new BsonDocument
    {
        ["let"] = new BsonDocument("tiedRow", "$row"),
        ["pipeline"] = new Pipeline(stages.Prepend(new("$documents", new BsonArray { "$$tiedRow" }))).Body,
        ["as"] = "row",
    });
}
