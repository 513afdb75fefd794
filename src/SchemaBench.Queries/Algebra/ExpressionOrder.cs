using System.Collections.Immutable;
using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>Follows sets through expressions. What it doesn't know is taken to have an order.</summary>
/// <param name="Variables">By name, without the dollar signs. The row is <c>ROOT</c>.</param>
internal sealed record ExpressionOrder(ImmutableDictionary<string, OpenOrder> Variables)
{
    public static ExpressionOrder Empty { get; } = new(ImmutableDictionary<string, OpenOrder>.Empty);

    public ExpressionOrder On(OpenOrder row) => Let("ROOT", row).Let("CURRENT", row);

    /// <summary>With the variables of a <c>$let</c> or a join.</summary>
    public ExpressionOrder Let(BsonDocument? variables) =>
        (variables ?? []).Aggregate(this, (scope, variable) => scope.Let(variable.Name, Of(variable.Value)));

    public OpenOrder Of(BsonValue? expression) => expression switch
    {
        BsonString { Value: ['$', '$', .. var path] } =>
            Variables.GetValueOrDefault(path.Head(), OpenOrder.None).At(path.Below(path.Head())),
        BsonString { Value: ['$', .. var path] } => Of($"$$ROOT.{path}"),
        BsonArray items => OpenOrder.ArrayOf(OpenOrder.AnyOf(items.Select(Of))),
        BsonDocument fields when fields.IsObject() =>
            fields.Aggregate(OpenOrder.None, (sofar, field) => sofar.With(field.Name, Of(field.Value))),
        BsonDocument call => OfCall(call),
        _ => OpenOrder.None,
    };

    /// <summary>Of an accumulator, over rows that reach it in an order or in none.</summary>
    public OpenOrder OfAccumulator(BsonValue accumulator, bool rowsAreSet)
    {
        var argument = accumulator.Children().FirstOrDefault();
        OpenOrder Part(string name) => Of((argument as BsonDocument)?.GetValue(name, null));

        return (accumulator as BsonDocument)?.FirstName() switch
        {
            "$addToSet" => OpenOrder.ArrayOf(Of(argument), isSet: true),
            "$setUnion" => OpenOrder.ArrayOf(Of(argument).Item, isSet: true),
            "$push" => OpenOrder.ArrayOf(Of(argument), rowsAreSet),
            "$concatArrays" => OpenOrder.ArrayOf(Of(argument).Item, rowsAreSet || Of(argument).IsSet),
            "$firstN" or "$lastN" => OpenOrder.ArrayOf(Part("input"), rowsAreSet),
            "$topN" or "$bottomN" => OpenOrder.ArrayOf(Part("output")),
            "$top" or "$bottom" or "$shift" => Part("output"),
            "$first" or "$last" or "$min" or "$max" => Of(argument),
            "$mergeObjects" => Of(argument) with { IsSet = rowsAreSet },
            _ => OpenOrder.None,
        };
    }

    private ExpressionOrder Let(string name, OpenOrder value) => new(Variables.SetItem(name, value));

    private OpenOrder OfCall(BsonDocument call)
    {
        var (name, operands) = call.AsCall();
        var named = operands.FirstOrDefault() as BsonDocument ?? [];
        OpenOrder Part(string part) => Of(named.GetValue(part, null));
        OpenOrder First() => Of(operands.FirstOrDefault());

        switch (name)
        {
            case "$setUnion" or "$setIntersection" or "$setDifference":
                return OpenOrder.ArrayOf(OpenOrder.AnyOf(operands.Select(Of)).Item, isSet: true);
            case "$sortArray":
                var input = Part("input");
                var keys = input.IsSet ? named.Document("sortBy")?.Names.ToList() : null;
                return OpenOrder.ArrayOf(input.Item) with { SortedBy = keys };
            case "$map":
                var mapped = Part("input");
                var item = Let(named.Text("as") ?? "this", mapped.Item).Of(named.GetValue("in", null));
                return OpenOrder.ArrayOf(item, mapped.IsSet);
            case "$reduce":
                return Reduced(Part("input"), Part("initialValue"), named.GetValue("in", BsonNull.Value));
            case "$let":
                return Let(named.Document("vars")).Of(named.GetValue("in", null));
            case "$filter" or "$firstN" or "$lastN":
                return Part("input");
            case "$slice" or "$reverseArray":
                return First();
            case "$first" or "$last" or "$arrayElemAt":
                return First().Item;
            case "$concatArrays" or "$ifNull":
                return OpenOrder.AnyOf(operands.Select(Of));
            case "$cond":
                return OpenOrder.AnyOf(operands.Length == 3 ? operands[1..].Select(Of) : [Part("then"), Part("else")]);
            case "$switch":
                var branches = named.Documents("branches").Select(branch => Of(branch.GetValue("then", null)));
                return OpenOrder.AnyOf(branches.Append(Part("default")));
            case "$mergeObjects":
                return operands.Select(Of).Aggregate(OpenOrder.None, (sofar, next) => sofar.MergedWith(next.Item));
            case "$getField" when operands is [BsonString field]:
                return Of("$$ROOT").Field(field.Value);
            case "$getField":
                return Of(named.GetValue("input", "$$ROOT")).Field(named.Text("field") ?? OpenOrder.AnyField);

            // A document that is marked as a set has its fields in no order, which shows once it is an array again.
            case "$arrayToObject":
                var pairs = First();
                return OpenOrder.None.With(OpenOrder.AnyField, pairs.Item.Field("v")) with { IsSet = pairs.IsSet };
            case "$objectToArray":
                var fields = First();
                return OpenOrder.ArrayOf(OpenOrder.None.With("v", fields.Field(OpenOrder.AnyField)), fields.IsSet);
            default:
                return OpenOrder.None;
        }
    }

    /// <summary>What is strung together from the items of a set is one too.</summary>
    private OpenOrder Reduced(OpenOrder input, OpenOrder start, BsonValue step)
    {
        var result = Let("this", input.Item).Let("value", start).Of(step);
        return input.IsSet && step.AsCall().Name == "$concatArrays" ? result with { IsSet = true } : result;
    }
}
