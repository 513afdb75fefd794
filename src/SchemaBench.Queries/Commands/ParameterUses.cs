using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>A place where a command uses a parameter.</summary>
/// <param name="Parameter">Its name.</param>
/// <param name="Field">The path that it is compared with or stored at; null if there is none, as for a limit.</param>
internal sealed record ParameterUse(string Parameter, string? Field);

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
        ];
        var others = Placeholder.NamesIn(WireFormat.Write(command)).Except(met.Select(use => use.Parameter));
        return [.. met.Distinct(), .. others.Select(name => new ParameterUse(name, null))];
    }

    private static IEnumerable<ParameterUse> InFilter(BsonValue filter, BsonDocument variables) =>
        Conditions.In(filter).SelectMany(condition => condition.Field is null
            ? InExpression(condition.Value, variables)
            : Placeholder.NamesIn(condition.Value).Select(name => new ParameterUse(name, condition.Field)));

    private static IEnumerable<ParameterUse> InPipeline(Pipeline pipeline, BsonDocument variables) =>
        pipeline.Stages.SelectMany(stage => stage switch
        {
            { Name: "$match" } => InFilter(stage.Argument, variables),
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
        List<BsonValue> operands =
            [test, .. Expressions.References(test).Select(text => variables.GetValue(text, BsonNull.Value))];
        var fields = operands.SelectMany(Expressions.References)
            .Select(text => text is ['$', '$', ..] ? text.Split('.', 2).ElementAtOrDefault(1) : text[1..])
            .OfType<string>();
        return from name in operands.SelectMany(Placeholder.NamesIn)
               from field in fields
               select new ParameterUse(name, field);
    }

    /// <summary>Operators such as <c>$set</c> are no part of a path.</summary>
    private static IEnumerable<ParameterUse> Stored(BsonValue? value, string? path) => value switch
    {
        BsonDocument fields => fields.SelectMany(field =>
            Stored(field.Value, field.Name.StartsWith('$') ? path : $"{path}.{field.Name}".TrimStart('.'))),
        BsonArray items => items.SelectMany(item => Stored(item, path)),
        null => [],
        _ => Placeholder.NamesIn(value).Select(name => new ParameterUse(name, path)),
    };

    private static BsonDocument Variables(BsonDocument owner, BsonDocument outer) =>
        new BsonDocument((owner.Document("let") ?? []).Select(own => new BsonElement("$$" + own.Name, own.Value)))
            .Merge(outer);
}
