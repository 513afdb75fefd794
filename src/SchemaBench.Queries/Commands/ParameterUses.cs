using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>A place where a command uses a parameter.</summary>
/// <param name="Parameter">Its name.</param>
/// <param name="Field">The path that it is compared with or stored at; null if there is none, as for a limit.</param>
/// <param name="Role">What it does there.</param>
internal sealed record ParameterUse(string Parameter, string? Field, ParameterRole Role);

internal enum ParameterRole
{
    /// <summary>It is matched, or used in a way that isn't known.</summary>
    Key,

    /// <summary>The lower it is, the more is selected, as in <c>$gte</c> or a skip.</summary>
    LowerBound,

    /// <summary>The higher it is, the more is selected, as in <c>$lt</c> or a limit.</summary>
    UpperBound,

    Stored,
}

/// <summary>Finds the fields that a command's parameters meet, also inside <c>$expr</c> and <c>$lookup</c>.</summary>
internal static class ParameterUses
{
    public static List<ParameterUse> In(MongoCommand command)
    {
        var variables = Variables(command.Options, []);
        List<ParameterUse> met =
        [
            .. InFilter(command.Filter, variables),
            .. InPipeline(command.Pipeline, variables),
            .. command.Change is BsonArray stages ? InPipeline(new(stages), variables) : Stored(command.Change, null),
            .. Stored(command.Documents, null),
            .. Uses(command.Skip, null, ParameterRole.LowerBound),
            .. Uses(command.Limit, null, ParameterRole.UpperBound),
        ];
        var others = Placeholder.NamesIn(WireFormat.Write(command)).Except(met.Select(use => use.Parameter));
        return [.. met.Distinct(), .. others.Select(name => new ParameterUse(name, null, ParameterRole.Key))];
    }

    private static IEnumerable<ParameterUse> Uses(BsonValue? value, string? field, ParameterRole role) =>
        Placeholder.NamesIn(value ?? BsonNull.Value).Select(name => new ParameterUse(name, field, role));

    private static ParameterRole RoleIn(string test, bool fieldIsFirst = true) => test switch
    {
        "$gt" or "$gte" => fieldIsFirst ? ParameterRole.LowerBound : ParameterRole.UpperBound,
        "$lt" or "$lte" => fieldIsFirst ? ParameterRole.UpperBound : ParameterRole.LowerBound,
        _ => ParameterRole.Key,
    };

    private static IEnumerable<ParameterUse> InFilter(BsonValue filter, BsonDocument variables) =>
        Filters.Leaves(filter).SelectMany(predicate => predicate.Field is null
            ? InExpression(predicate.Value, variables)
            : Uses(predicate.Operators, predicate.Field, RoleIn(predicate.Operator)));

    private static IEnumerable<ParameterUse> InPipeline(Pipeline pipeline, BsonDocument variables) =>
        pipeline.Stages.SelectMany(stage => stage switch
        {
            { Name: "$match" } => InFilter(stage.Argument, variables),
            { Name: "$skip" } => Uses(stage.Argument, null, ParameterRole.LowerBound),
            { Name: "$limit" } => Uses(stage.Argument, null, ParameterRole.UpperBound),
            _ when stage.Pipelines.Any() =>
                stage.Pipelines.SelectMany(inner => InPipeline(inner, Variables(stage.Fields, variables))),
            _ => InExpression(stage.Argument, variables),
        });

    private static IEnumerable<ParameterUse> InExpression(BsonValue expression, BsonDocument variables)
    {
        if (expression is not BsonDocument { ElementCount: 1 } test
            || test.FirstName() is not ("$eq" or "$ne" or "$gt" or "$gte" or "$lt" or "$lte" or "$in" or "$cmp"))
        {
            return expression.Children().SelectMany(part => InExpression(part, variables));
        }

        // A variable stands for what it was given. In any other, such as $$item.price, the path is that of an item.
        var sides = test[0].Children()
            .Select(side => new BsonArray(
                Expressions.References(side).Select(text => variables.GetValue(text, BsonNull.Value)).Append(side)))
            .ToList();
        return from side in sides.Select((item, index) => (Index: index, Item: item))
               from text in sides.Where((_, other) => other != side.Index).SelectMany(Expressions.References)
               let field = text is ['$', '$', ..] ? text.Split('.', 2).ElementAtOrDefault(1) : text[1..]
               where field is not null
               from use in Uses(side.Item, field, RoleIn(test.FirstName(), fieldIsFirst: side.Index > 0))
               select use;
    }

    /// <summary>Operators such as <c>$set</c> are no part of a path.</summary>
    private static IEnumerable<ParameterUse> Stored(BsonValue? value, string? path) => value switch
    {
        BsonDocument fields => fields.SelectMany(field =>
            Stored(field.Value, field.Name.StartsWith('$') ? path : $"{path}.{field.Name}".TrimStart('.'))),
        BsonArray items => items.SelectMany(item => Stored(item, path)),
        _ => Uses(value, path, ParameterRole.Stored),
    };

    private static BsonDocument Variables(BsonDocument owner, BsonDocument outer) =>
        new BsonDocument((owner.Document("let") ?? []).Select(own => new BsonElement("$$" + own.Name, own.Value)))
            .Merge(outer);
}
