using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Queries.Expressions;

namespace SchemaBench.Advising;

/// <summary>An expression that gives a part of a stored date, or the period that it falls in.</summary>
/// <param name="Name">Its operator, such as <c>$year</c>.</param>
/// <param name="Path">The date.</param>
/// <param name="Options">Its other arguments.</param>
internal sealed record DatePart(string Name, string Path, BsonDocument Options)
{
    public BsonValue? Zone => Options.GetValue("timezone", null);

    /// <summary>What it gives, as <c>$type</c> names it.</summary>
    public string Type => Name switch { "$dateToString" => "string", "$dateTrunc" => "date", _ => "number" };

    /// <summary>Null for any other expression, and where an option differs from row to row.</summary>
    public static DatePart? Read(BsonValue? expression)
    {
        if (expression?.AsCall() is not (var name, [var argument])
            || name is not ("$year" or "$month" or "$dayOfMonth" or "$dateToString" or "$dateTrunc"))
        {
            return null;
        }

        var arguments = argument.IsObject() ? argument.AsBsonDocument : Doc("date", argument);
        var options = arguments.With("date", null);
        return arguments.GetValue("date", null).AsPath() is { } path && !References(options).Any()
            && options.Names.All(option => option is "timezone" or "format" or "unit" or "startOfWeek")
            ? new(name, path, options)
            : null;
    }

    public BsonDocument InZone(BsonDocument arguments) => arguments.With("timezone", Zone);
}
