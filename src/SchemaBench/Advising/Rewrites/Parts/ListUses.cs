using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Queries.Expressions;

namespace SchemaBench.Advising;

/// <summary>The uses of a list that a rule knows how to change, in the stages after the one that makes it.</summary>
internal sealed class ListUses
{
    private readonly Stage[] stages;

    /// <summary>How many of the stages see the list as it was made.</summary>
    private readonly int seeing;

    /// <param name="stages">Those after the one that makes the list.</param>
    /// <param name="list">Its path.</param>
    /// <param name="inExpression">Whether an expression is a known use.</param>
    /// <param name="inFilter">Whether a conjunct of a <c>$match</c> is one. Only for the list of a join.</param>
    public ListUses(
        Stage[] stages, string list, Func<BsonValue, bool>? inExpression = null, Func<Predicate, bool>? inFilter = null)
    {
        var changing = Array.FindIndex(stages, stage => !stage.Preserves(list));
        (this.stages, seeing) = (stages, changing < 0 ? stages.Length : changing + 1);

        BsonValue? BlankExpression(BsonValue expression)
        {
            if (inExpression?.Invoke(expression) != true)
            {
                return null;
            }

            InExpressions.Add(expression);
            return BsonNull.Value;
        }

        Predicate? BlankPredicate(Predicate conjunct)
        {
            if (inFilter?.Invoke(conjunct) == true)
            {
                InFilters.Add(conjunct);
                return Predicate.Expr(true);
            }

            // A join always gives a list, whatever is in it.
            var isAlwaysTrue = inFilter is not null && conjunct == new Predicate(list, "$exists", true);
            return isAlwaysTrue ? Predicate.Expr(true) : null;
        }

        var blanked = Array.ConvertAll(stages[..seeing], stage => Replace(stage, BlankExpression, BlankPredicate));
        if (Array.Find(blanked, stage => stage.DependsOn(list)) is { } user)
        {
            Obstacle = $"the {user.Name} uses {list} in another way too";
        }
        else if (changing < 0)
        {
            Obstacle = $"all of {list} is in the answer";
        }
        else if (!stages[changing].Drops(list))
        {
            Obstacle = $"{list} is still there after the {stages[changing].Name}";
        }
    }

    public List<BsonValue> InExpressions { get; } = [];

    public List<Predicate> InFilters { get; } = [];

    public bool IsEmpty => InExpressions.Count == 0 && InFilters.Count == 0;

    /// <summary>Why more of the list is needed than these uses take, as a clause; null if no more is.</summary>
    public string? Obstacle { get; }

    /// <summary>The stages with each of <see cref="InExpressions"/> changed.</summary>
    public Stage[] ReplaceExpressions(Func<BsonValue, BsonValue> change) =>
        Replace(use => InExpressions.Contains(use) ? change(use) : null, _ => null);

    /// <summary>The stages with each of <see cref="InFilters"/> changed.</summary>
    public Stage[] ReplacePredicates(Func<Predicate, Predicate> change) =>
        Replace(_ => null, use => InFilters.Contains(use) ? change(use) : null);

    private Stage[] Replace(Func<BsonValue, BsonValue?> inExpression, Func<Predicate, Predicate?> inFilter) =>
        [.. stages[..seeing].Select(stage => Replace(stage, inExpression, inFilter)), .. stages[seeing..]];

    private static Stage Replace(
        Stage stage, Func<BsonValue, BsonValue?> inExpression, Func<Predicate, Predicate?> inFilter)
    {
        BsonValue In(BsonValue expression) => expression.Replace(inExpression);

        if (stage.Name == "$match")
        {
            stage = new(stage.Name, Filters.AllOf(stage.Conjuncts.Select(each => inFilter(each) ?? each)));
        }

        if (stage.Name != "$group")
        {
            return stage.WithExpressions(In);
        }

        // An accumulator such as $first looks like the operator on arrays, and is none.
        var accumulators = stage.Accumulators.Select(
            field => new BsonElement(field.Name, field.Value.AsBsonDocument.MapValues(In)));
        return new(stage.Name, Doc("_id", In(stage.Fields["_id"])).AddRange(accumulators));
    }
}
