using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Queries.Expressions;

namespace SchemaBench.Advising;

/// <summary>The upsert with <c>$inc</c> that adds a new document to a summary, if its values are known.</summary>
internal sealed class SummaryIncrement(BsonDocument added, OperationSpec write)
{
    /// <summary>Null where it takes more than an upsert.</summary>
    public static MongoCommand? For(SourceWrite insert, Summary summary) =>
        insert is { IsExact: true, Command.Documents: BsonArray and [BsonDocument added] } && summary.Steps.Count == 0
            ? new SummaryIncrement(added, insert.Operation).Upsert(summary)
            : null;

    private MongoCommand? Upsert(Summary summary)
    {
        var change = new BsonDocument();
        foreach (var measure in summary.Measures.Kept)
        {
            var (kind, value) = (measure.Value.AsBsonDocument.FirstName(), NumberOf(measure.Value[0]));

            // A row has null where it has seen no value, and an update's $min would keep that.
            if (value is null || kind == "$min")
            {
                return null;
            }

            var name = kind == "$sum" ? "$inc" : kind;
            change[name] = (change.Document(name) ?? []).Add(measure.Name, value);
        }

        var parts = summary.Keys.Select(KeyOf).ToList();
        if (parts.Exists(part => part is null))
        {
            return null;
        }

        var id = Summary.IdOf([.. summary.Keys.Zip(parts, (key, part) => key with { Value = part! })]);
        return new(CommandKind.UpdateOne, summary.Name)
        {
            Filter = Doc("_id", id),
            Change = change,
            Options = Doc("upsert", true),
        };
    }

    private BsonValue? KeyOf(SummaryKey key) => key.Field is null ? null : added.GetValue(key.Field, null) switch
    {
        BsonJavaScript time when key.IsDay && Always(time) is DateSpec =>
            UpkeepCode.Js($"new Date({ShellWriter.Source(time)}.toISOString().slice(0, 10))"),
        var value when !key.IsDay && value is not (BsonDocument or BsonRegularExpression) => value,
        _ => null,
    };

    /// <summary>Null unless it is sure to be a number. A group passes over a null, but an update doesn't.</summary>
    private BsonValue? NumberOf(BsonValue expression) => expression switch
    {
        { IsNumeric: true } => expression,
        _ when expression.AsPath() is { } path => added.GetValue(path, null) switch
        {
            { IsNumeric: true } number => number,
            BsonJavaScript parameter when Always(parameter) is WholeSpec or FractionSpec => parameter,
            _ => null,
        },
        _ when References(expression).ToList() is [var only]
            && expression == SummaryMeasures.OneIfNumber(only) && NumberOf(only) is not null => 1,
        _ => (BsonValue?)null,
    };

    private GeneratorSpec? Always(BsonJavaScript parameter) =>
        write.Parameters.GetValueOrDefault(parameter.Code) is { NullRate: 0, MissingRate: 0 } sure ? sure : null;
}
