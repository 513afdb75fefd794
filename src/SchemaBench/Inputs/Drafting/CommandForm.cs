using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Inputs;

/// <summary>
/// A command taken apart into its values and the rest. Requests with equal forms differ only in those values.
/// </summary>
internal sealed class CommandForm
{
    /// <summary>Arguments of operators and stages that name things, and hold no data.</summary>
    private static readonly string[] Naming =
    [
        "as", "from", "coll", "localField", "foreignField", "connectFromField", "connectToField", "depthField",
        "distanceField", "includeLocs", "key", "field", "partitionByFields", "sortBy", "window", "method", "format",
        "unit", "timezone", "startOfWeek", "to", "options", "granularity", "chars", "bounds", "$meta",
    ];

    private readonly Dictionary<string, string> joined = [];
    private string collection;

    public CommandForm(MongoCommand command)
    {
        collection = command.Collection;
        Form = command with
        {
            Filter = Filter(command.Filter),
            Pipeline = Stages(command.Pipeline),
            Change = command.Change is BsonArray stages ? Stages(new(stages)).Body : Change(command.Change),
            Projection = command.Projection is { } projection ? Expression(projection, "") : null,
            Skip = command.Skip is { } skip ? Take(skip, new(SlotUse.Setting, "skip")) : null,
            Limit = command.Limit is { } limit ? Take(limit, new(SlotUse.Setting, "limit")) : null,
            Options = Each(command.Options, (name, value) => name switch
            {
                "let" => Expression(value, ""),
                "min" or "max" => Filter(value),
                "arrayFilters" => Items(value, item => Filter(item)),
                _ => value,
            }).AsBsonDocument,
        };
    }

    /// <summary>Each value is a placeholder, which <see cref="NameOf"/> names after its place in the list.</summary>
    public MongoCommand Form { get; }

    public List<(Slot Slot, BsonValue Value)> Slots { get; } = [];

    public static string NameOf(int slot) => $"{slot}";

    private static BsonValue Each(BsonValue document, Func<string, BsonValue, BsonValue> change) =>
        document is BsonDocument fields
            ? new BsonDocument(fields.Select(field => new BsonElement(field.Name, change(field.Name, field.Value))))
            : document;

    private static BsonValue Items(BsonValue array, Func<BsonValue, BsonValue> change) =>
        array is BsonArray items ? new BsonArray(items.Select(change)) : array;

    private static bool HasOperators(BsonValue value) => (value as BsonDocument)?.FirstName() is ['$', ..];

    private BsonValue Take(BsonValue value, Slot slot)
    {
        Slots.Add((slot, value));
        return Placeholder.For(NameOf(Slots.Count - 1));
    }

    /// <summary>Positions in arrays are no part of a path, and a join's rows are another collection's.</summary>
    private Slot At(SlotUse use, string test, string path)
    {
        var steps = path.Split('.').Where(step => !step.StartsWith('$') && !step.All(char.IsAsciiDigit)).ToList();
        return steps is [var first, _, ..] && joined.TryGetValue(first, out var other)
            ? new(use, test, other, string.Join('.', steps[1..]))
            : new(use, test, collection, string.Join('.', steps));
    }

    private BsonValue Filter(BsonValue filter, string field = "") => Each(filter, (name, value) => name switch
    {
        "$and" or "$or" or "$nor" => Items(value, branch => Filter(branch, field)),
        "$all" when value.Children().Any(HasOperators) => Items(value, item => Equal(item, field)),
        "$expr" => Expression(value, ""),
        "$not" or "$elemMatch" or "$text" when value.IsBsonDocument => Filter(value, field),
        "$near" or "$nearSphere" when HasOperators(value) => Filter(value, field),
        "$options" or "$language" or "$caseSensitive" or "$diacriticSensitive" => value,
        "$exists" or "$type" or "$size" or "$mod" or "$minDistance" or "$maxDistance" =>
            Take(value, new(SlotUse.Setting, name)),
        ['$', ..] => Take(value, At(SlotUse.Compared, name, field)),
        _ => Equal(value, $"{field}.{name}"),
    });

    private BsonValue Equal(BsonValue value, string field) =>
        HasOperators(value) ? Filter(value, field) : Take(value, At(SlotUse.Compared, "$eq", field));

    private BsonValue? Change(BsonValue? change) => change is null ? null : Each(change, (name, value) => name switch
    {
        "$unset" or "$rename" or "$pop" or "$bit" => value,
        "$pull" => Filter(value),
        "$inc" or "$mul" => Each(value, (field, amount) => Take(amount, At(SlotUse.Computed, name, field))),
        "$push" or "$addToSet" => Each(value, (field, item) => item is BsonDocument list && list.Contains("$each")
            ? Each(item, (part, items) => part == "$each" ? Take(items, At(SlotUse.Stored, part, field)) : items)
            : Take(item, At(SlotUse.Stored, name, field))),
        ['$', ..] => Each(value, (field, stored) => Take(stored, At(SlotUse.Stored, name, field))),
        _ => Take(value, At(SlotUse.Stored, "", name)),
    });

    private Pipeline Stages(Pipeline pipeline) =>
        new(new BsonArray(pipeline.Stages.Select(stage => Each(stage.Body, (_, _) => Argument(stage)))));

    private BsonValue Argument(Stage stage)
    {
        var argument = stage.Argument;
        switch (stage.Name)
        {
            case "$match":
                return Filter(argument);
            case "$skip" or "$limit":
                return Take(argument, new(SlotUse.Setting, stage.Name));
            case "$sort" or "$unwind" or "$unset" or "$count" or "$out" or "$merge":
            case "$unionWith" when argument.IsString:
                return argument;
            case "$facet":
                return Each(argument, (_, stages) => Inner(stages, collection));
            case "$project" or "$set" or "$addFields" or "$group" or "$replaceWith" or "$sortByCount":
                return Expression(argument, "");
        }

        var other = (stage.OtherCollection as BsonString)?.Value ?? collection;
        var form = Each(argument, (name, value) => name switch
        {
            "pipeline" => Inner(value, other),
            "query" or "restrictSearchWithMatch" => Filter(value),
            "near" or "boundaries" => Take(value, new(SlotUse.Computed, name)),
            _ => Naming.Contains(name) ? value : Expression(value, name is "let" or "default" ? "" : stage.Name),
        });
        if (stage.Fields.Text("as") is { } alias)
        {
            joined[alias] = other;
        }

        return argument.IsBsonDocument ? form : Expression(argument, stage.Name);
    }

    private BsonValue Inner(BsonValue stages, string from)
    {
        (var outer, collection) = (collection, from);
        var form = stages is BsonArray array ? Stages(new(array)).Body : stages;
        collection = outer;
        return form;
    }

    /// <param name="value">An expression, or a projection.</param>
    /// <param name="owner">The operator that it is an argument of; empty for a field's value.</param>
    /// <param name="field">The path that the operator compares it with, if any.</param>
    private BsonValue Expression(BsonValue value, string owner, string? field = null) => value switch
    {
        BsonString { Value: ['$', ..] } => value,
        BsonDocument => Each(value, (name, inner) => name switch
        {
            "$literal" => Take(inner, new(SlotUse.Computed, name)),
            "$elemMatch" => Filter(inner),
            _ when Naming.Contains(name) && (owner != "" || name[0] == '$') => inner,
            ['$', ..] when inner is BsonArray sides =>
                Items(sides, side => Expression(side, name, Compared(name, sides))),
            ['$', ..] => Expression(inner, name),
            _ => Expression(inner, owner),
        }),
        BsonArray when TemplateBinder.LooksLikeCode(value) => Items(value, item => Expression(item, owner)),
        _ => Take(value, field is null ? new(SlotUse.Computed, owner) : At(SlotUse.Compared, owner, field)),
    };

    private static string? Compared(string test, BsonArray sides) =>
        test is "$eq" or "$ne" or "$gt" or "$gte" or "$lt" or "$lte" or "$in"
            ? sides.OfType<BsonString>().FirstOrDefault(side => side.Value is ['$', not '$', ..])?.Value[1..]
            : null;
}
