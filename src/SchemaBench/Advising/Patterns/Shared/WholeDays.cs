using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>Tells where a query looks at no more of a time than its day in UTC.</summary>
internal static class WholeDays
{
    public const long Milliseconds = 86_400_000;

    /// <summary>The day of the time at a path.</summary>
    public static BsonDocument Of(string path) =>
        new("$dateTrunc", Expressions.Doc(("date", "$" + path), ("unit", "day")));

    /// <summary>Whether each value that the generator gives is this long after a midnight.</summary>
    public static bool Gives(GeneratorSpec? generator, long time = 0) => generator switch
    {
        DateSpec dates => dates.Unit == "day" && IsAt(new BsonDateTime(dates.From), time),
        SequenceSpec sequence => IsAt(sequence.Start, time) && sequence.Step * 1000 % Milliseconds == 0,
        OneOfSpec list => list.Choices.All(choice => IsAt(choice, time)),
        ConstantSpec constant => IsAt(constant.Value, time),
        _ => false,
    };

    /// <summary>Whether a comparison with the bound keeps or drops each day as a whole.</summary>
    public static bool Bounds(string comparison, BsonValue bound, Scope scope)
    {
        if (comparison is "$gte" or "$lt")
        {
            return IsMidnight(bound, scope);
        }

        const long LastOfDay = Milliseconds - 1;
        return bound is BsonJavaScript given ? Asks(scope.Input, given.Code, LastOfDay) : IsAt(bound, LastOfDay);
    }

    public static bool IsMidnight(BsonValue value, Scope scope) => value switch
    {
        BsonJavaScript parameter => Asks(scope.Input, parameter.Code, 0),
        BsonString { Value: ['$', '$', .. var name] } => scope.Variables.GetValueOrDefault(name),
        BsonDocument call when call.Contains("$literal") => IsMidnight(call[0], scope),
        BsonDocument call when call.Document("$dateTrunc") is { } cut => IsInDays(cut),
        BsonDocument call when (call.Document("$dateAdd") ?? call.Document("$dateSubtract")) is { } step =>
            IsInDays(step) && IsMidnight(step.GetValue("startDate", BsonNull.Value), scope),
        _ => IsAt(value, 0),
    };

    /// <summary>The path of the time, if the expression gives the same for all times of a day.</summary>
    public static string? PathIn(BsonValue expression)
    {
        if (expression is not BsonDocument { ElementCount: 1 } call || Expressions.Paths(call).Count() != 1)
        {
            return null;
        }

        var options = call[0] as BsonDocument ?? new BsonDocument("date", call[0]);
        var isDaily = call.FirstName() switch
        {
            "$year" or "$month" or "$week" or "$dayOfYear" or "$dayOfMonth" or "$dayOfWeek" or "$isoWeek"
                or "$isoWeekYear" or "$isoDayOfWeek" => IsUtc(options),
            "$dateTrunc" => IsInDays(options),
            "$dateToString" => IsUtc(options) && options.Text("format") is { } format
                && !format.Split('%').Skip(1).Any(part => part is ['H' or 'M' or 'S' or 'L', ..]),
            _ => false,
        };
        return isDaily ? options.GetValue("date", null).AsPath() : null;
    }

    /// <summary>Such an expression, for the time at another path.</summary>
    public static BsonValue At(BsonDocument call, string path) => new BsonDocument(
        call.FirstName(),
        call[0] is BsonDocument options ? options.With("date", "$" + path) : "$" + path);

    private static bool Asks(PatternInput input, string parameter, long time) => input.Read switch
    {
        { Examples.Count: > 0 } read => read.Examples.All(each => IsAt(each.GetValue(parameter, BsonNull.Value), time)),
        var read => read.Parameters.GetValueOrDefault(parameter) is { NullRate: 0, MissingRate: 0 } generator
            && Gives(generator is RefSpec(var target, _) ? input.GeneratorAt(target) : generator, time),
    };

    private static bool IsAt(BsonValue value, long time) =>
        value is BsonDateTime date && (date.MillisecondsSinceEpoch - time) % Milliseconds == 0;

    private static bool IsInDays(BsonDocument options) =>
        IsUtc(options) && options.Text("unit") is "day" or "week" or "month" or "quarter" or "year";

    private static bool IsUtc(BsonDocument options) => options.GetValue("timezone", "UTC") == "UTC";
}
