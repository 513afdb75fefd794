using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Queries.Expressions;

namespace SchemaBench.Advising;

/// <summary>A join that only filters, and whose list the query only counts or totals.</summary>
/// <param name="Join">The join.</param>
/// <param name="Users">The stages after it that see its list.</param>
/// <param name="Rest">The stages after those.</param>
internal sealed record TotalledJoin(Join Join, Stage[] Users, Stage[] Rest)
{
    /// <summary>Gives the expression that stands for a total of the list.</summary>
    /// <param name="total"><c>$sum</c>, <c>$avg</c>, <c>$min</c> or <c>$max</c>.</param>
    /// <param name="path">What is totalled of each match; null for the number of matches.</param>
    public delegate BsonValue TotalOf(string total, string? path);

    /// <summary>Null for any other join.</summary>
    public static TotalledJoin? Of(Join join, Stage[] stages)
    {
        var after = stages[(join.Start + 1)..];
        if (join.As.Contains('.')
            || join.Stages.Any(stage => stage.Name != "$match")
            || FieldReach.Of(after, join.As) is not { Paths.Count: > 0, Length: var length }
            || after[..length].Any(stage => stage.Name is "$facet" or "$unwind" && !stage.Preserves(join.As)))
        {
            return null;
        }

        var totalled = new TotalledJoin(join, after[..length], after[length..]);
        var otherUses = FieldReach.Of(totalled.UsersWith((_, _) => ""), join.As);
        return otherUses is { Paths: [] } ? totalled : null;
    }

    /// <summary>The stages that see the list, with something else for each total.</summary>
    public List<Stage> UsersWith(TotalOf totalOf)
    {
        BsonValue In(BsonValue expression) => expression.Replace(part => Replaced(part, totalOf));

        // An accumulator looks like the operator on lists, but goes over other rows.
        BsonValue InGroup(BsonElement field) =>
            field is { Name: not "_id", Value: BsonDocument accumulator } ? accumulator.MapValues(In) : In(field.Value);

        return
        [
            .. Users.Select(stage => stage.Name switch
            {
                "$group" => new Stage(stage.Name, Doc(stage.Fields.Select(field => (field.Name, InGroup(field))))),
                "$sortByCount" => new Stage(stage.Name, In(stage.Argument)),
                _ => stage.WithExpressions(In),
            }),
        ];
    }

    /// <summary>The stages from the join on, with the totals made by a <c>$group</c> in the join.</summary>
    public Stage[] Grouped()
    {
        var group = Doc("_id", BsonNull.Value);
        var users = UsersWith((total, path) =>
        {
            var accumulator = Doc(total, path is null ? 1 : "$" + path);
            var name = UniqueNames.Free(
                path is null ? "count" : NewNames.Word($"{total[1..]}.{path}"),
                each => group.GetValue(each, accumulator) != accumulator);
            group[name] = accumulator;

            // The join now gives one row or none, and the same operator takes its value from that.
            return Doc(total, $"${Join.As}.{name}");
        });
        return [Join.Appending(new Stage("$group", group)), .. users, .. Rest];
    }

    private BsonValue? Replaced(BsonValue expression, TotalOf totalOf)
    {
        if (expression.AsCall() is not (var name, [var operand]) || operand.AsPath() is not { } path)
        {
            return null;
        }

        return name switch
        {
            "$size" when path == Join.As => totalOf("$sum", null),
            "$sum" or "$avg" or "$min" or "$max" when path.IsBelow(Join.As) => totalOf(name, path.Below(Join.As)),
            _ => null,
        };
    }
}
