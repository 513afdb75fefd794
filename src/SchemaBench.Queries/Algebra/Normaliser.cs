using MongoDB.Bson;
using static SchemaBench.Queries.Expressions;

namespace SchemaBench.Queries;

/// <summary>
/// Gives a command one spelling, with the same answer, so that whatever reads it needs to know no other. ORMs write
/// <c>$literal</c> or <c>$const</c> around each value, nest <c>$and</c> and <c>$or</c> with one branch, and add
/// <c>{ $ne: ["$a", "$$REMOVE"] }</c> to each comparison.
/// </summary>
/// <remarks>
/// A parameter loses its <c>$literal</c> too. Use <see cref="ParameterQuoting"/> on what is printed for people.
/// </remarks>
internal static class Normaliser
{
    private const string Missing = "$$REMOVE";

    public static MongoCommand Normalise(MongoCommand command) =>
        command with { Filter = Filter(command.Filter), Pipeline = Normalise(command.Pipeline) };

    /// <summary>Neighbouring filters become one, and empty ones go.</summary>
    public static Pipeline Normalise(Pipeline pipeline)
    {
        var stages = new List<Stage>();
        foreach (var stage in pipeline.Stages)
        {
            if (!IsSpelledOutFilter(stage))
            {
                var inside = stage.WithPipelines(stage.Name == "$facet" ? Branch : Normalise);
                stages.Add(inside.WithExpressions(value => Unquoted(value, isOperand: false)));
                continue;
            }

            var conjuncts = Conjuncts(stage.Argument);
            if (stages is [.., var last] && IsSpelledOutFilter(last))
            {
                conjuncts.InsertRange(0, last.Conjuncts);
                stages.RemoveAt(stages.Count - 1);
            }

            stages.AddRange(Filters.Match(conjuncts));
        }

        return new(stages);
    }

    public static BsonValue Filter(BsonValue filter) =>
        filter.IsBsonDocument ? Filters.AllOf(Conjuncts(filter)) : filter;

    /// <summary>The server refuses a branch of a <c>$facet</c> that has no stage.</summary>
    private static Pipeline Branch(Pipeline branch) =>
        Normalise(branch) is { Body.Count: > 0 } normal ? normal : branch;

    private static bool IsSpelledOutFilter(Stage stage) => stage is { Name: "$match", Argument: BsonDocument };

    private static List<Predicate> Conjuncts(BsonValue filter)
    {
        var conjuncts = Filters.Conjuncts(filter);
        var expressions = conjuncts.Select(each => each.Expression).OfType<BsonValue>().ToList();
        var tests = expressions.ConvertAll(expression => Condition(Unquoted(expression, isOperand: false)));
        var normal = new List<Predicate>();
        foreach (var conjunct in conjuncts)
        {
            if (conjunct is { Field: null, Operator: "$or" or "$nor", Value: BsonArray branches })
            {
                normal.Add(conjunct with { Value = new BsonArray(branches.Select(Filter)) });
            }
            else if (conjunct.Expression is null)
            {
                normal.Add(conjunct);
            }
            else if (tests[expressions.IndexOf(conjunct.Expression)] is var test && !IsImplied(test, tests))
            {
                normal.AddRange(Filters.Conjuncts(Doc("$expr", test)).Select(AsExists));
            }
        }

        return normal;
    }

    /// <summary>An expression of which only the truth counts, without needless nesting or implied tests.</summary>
    private static BsonValue Condition(BsonValue expression)
    {
        if (expression.AsCall() is not (("$and" or "$or") and var name, [_, ..] operands))
        {
            return expression;
        }

        var all = operands.Select(Condition)
            .SelectMany(operand => operand.AsCall() is var (inner, parts) && inner == name ? parts : [operand])
            .ToList();
        var needed = all.FindAll(operand => name == "$or" || !IsImplied(operand, all));
        return needed is [var only] ? only : Call(name, needed);
    }

    /// <summary>Whether it tests that a field isn't missing, which another of the tests asks already.</summary>
    private static bool IsImplied(BsonValue test, List<BsonValue> all) =>
        Comparisons(test).Any(guard => guard is (_, "$ne", BsonString { Value: Missing })
            && all.SelectMany(Comparisons).Any(other => other.Left == guard.Left && FailsForMissing(other)));

    /// <summary>In an expression, a missing value equals nothing, not even null, and is less than a constant.</summary>
    private static bool FailsForMissing((BsonValue Left, string Operator, BsonValue Right) comparison) =>
        (comparison.Operator, comparison.Right) switch
        {
            ("$eq", var value) => value.AsValue() is not null || value.IsBsonNull,
            ("$in", BsonArray values) => values.All(value => value.AsValue() is not null),
            ("$in", var list) => list.IsParameter(),
            ("$gt" or "$gte", var value) => value.IsConstant(),
            _ => false,
        };

    /// <summary>A dotted path stays an expression, as the two differ where it leads through an array.</summary>
    private static Predicate AsExists(Predicate conjunct) =>
        conjunct.AsComparison() is { Operator: "$eq" or "$ne", Value: BsonString { Value: Missing } } test
        && !test.Field!.Contains('.')
            ? new(test.Field, "$exists", test.Operator == "$ne")
            : conjunct;

    /// <summary>Without each <c>$literal</c> that changes nothing.</summary>
    /// <param name="expression">Or the fields of a stage.</param>
    /// <param name="isOperand">Whether it is inside an operator. Outside, 1 may mean that a field is kept.</param>
    private static BsonValue Unquoted(BsonValue expression, bool isOperand)
    {
        if (Quoted(expression) is { } value)
        {
            var mayBeFlag = !isOperand && (value.IsNumeric || value.IsBoolean);
            return (value.IsConstant() || value.IsBsonNull) && !mayBeFlag ? value : Doc("$literal", value);
        }

        return expression switch
        {
            BsonDocument fields => fields.MapValues(part => Unquoted(part, isOperand || !fields.IsObject())),
            BsonArray items => new BsonArray(items.Select(UnquotedItem)),
            _ => expression,
        };
    }

    /// <summary>Outside brackets, a list without <c>$literal</c> would be taken for an operator's operands.</summary>
    private static BsonValue UnquotedItem(BsonValue item) => Quoted(item) switch
    {
        BsonJavaScript parameter => parameter,
        BsonArray values => new BsonArray(values.Select(value => value.IsBsonNull ? value : Literal(value))),
        _ => Unquoted(item, isOperand: true),
    };

    private static BsonValue? Quoted(BsonValue expression) =>
        expression.AsCall().Name is "$literal" or "$const" ? expression[0] : null;
}
