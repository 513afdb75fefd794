using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.FileStudies;

/// <summary>
/// The arithmetic with constants in a query, such as a week added to a date. Done or undone on a record's value, it
/// gives the parameter that puts that record exactly on a computed boundary.
/// </summary>
internal static class ValueShifts
{
    private const int Most = 8;

    /// <summary>Each gives null for a value that it doesn't apply to.</summary>
    public static IEnumerable<Func<BsonValue, BsonValue?>> In(IEnumerable<MongoCommand> commands) => commands
        .Select(WireFormat.Write)
        .SelectMany(StepsIn)
        .Distinct()
        .Take(Most)
        .SelectMany(step => (int[])[-1, 1], (step, sign) => (Func<BsonValue, BsonValue?>)(v => Apply(v, step, sign)));

    private static IEnumerable<(string Unit, double Amount)> StepsIn(BsonValue value)
    {
        var own = (value as BsonDocument ?? []).SelectMany<BsonElement, (string, double)>(field => field switch
        {
            { Name: "$dateAdd" or "$dateSubtract", Value: BsonDocument step }
                when step.Text("unit") is { } unit && step.Number("amount") is { } amount => [(unit, amount)],
            { Name: "$add" or "$subtract" or "$multiply" or "$divide", Value: BsonArray operands } =>
                from operand in operands
                where operand.IsNumeric && operand.ToDouble() != 0
                select (field.Name is "$add" or "$subtract" ? "millisecond" : "times", operand.ToDouble()),
            _ => [],
        });
        return own.Concat(value.Children().SelectMany(StepsIn));
    }

    private static BsonValue? Apply(BsonValue value, (string Unit, double Amount) step, int sign)
    {
        var amount = sign * step.Amount;
        var months = step.Unit switch { "month" => 1, "quarter" => 3, "year" => 12, _ => 0 } * amount;
        var unit = step.Unit == "week" ? 7 * 86_400_000L : DateSpec.MillisecondsIn.GetValueOrDefault(step.Unit);
        return (value, step.Unit) switch
        {
            ({ IsNumeric: true }, "times") =>
                sign > 0 ? value.ToDouble() * step.Amount : value.ToDouble() / step.Amount,
            ({ IsNumeric: true }, "millisecond") => value.ToDouble() + amount,
            (BsonDateTime time, _) when unit > 0 =>
                new BsonDateTime(time.MillisecondsSinceEpoch + (long)(amount * unit)),
            (BsonDateTime { IsValidDateTime: true } time, _) when Math.Abs(months) is > 0 and < 1200
                && time.ToUniversalTime() is { Year: > 100 and < 9900 } day => day.AddMonths((int)months),
            _ => null,
        };
    }
}
