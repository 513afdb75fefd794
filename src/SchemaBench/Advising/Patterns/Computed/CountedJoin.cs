using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Advising.Terms;

namespace SchemaBench.Advising;

/// <summary>Moves the counting and summing of a join's rows into the join, where it can be kept ready.</summary>
internal static class CountedJoin
{
    /// <summary>The stages with a <c>$group</c> in that join; null unless its rows are used for nothing else.</summary>
    public static List<Stage>? Grouped(List<Stage> stages, int at)
    {
        var (join, after) = (stages[at], stages[(at + 1)..]);
        var inner = join.Pipelines.SelectMany(pipeline => pipeline.Stages).ToList();
        if (join.Fields.Text("as") is not { } rows || rows.Contains('.') || !inner.TrueForAll(IsFilter)
            || FieldReach.Of(after, rows) is not { Length: var length }
            || after[..length].Exists(stage => stage.Name is "$facet" or "$unwind" && FieldUse.Changes(stage, rows)))
        {
            return null;
        }

        var group = new BsonDocument("_id", BsonNull.Value);
        BsonValue Moved(string total, string? path)
        {
            var name = path is null ? "count" : NewNames.Word($"{total[1..]}.{path}");
            var accumulator = new BsonDocument(total, path is null ? 1 : "$" + path);
            name = UniqueNames.Free(name, each => group.GetValue(each, accumulator) != accumulator);
            group[name] = accumulator;

            // The join now gives one row or none, and the same operator takes its value from that.
            return new BsonDocument(total, $"${rows}.{name}");
        }

        var others = FieldReach.Of(after[..length].Select(stage => Replaced(stage, rows, (_, _) => "")), rows);
        List<Stage> users = [.. after[..length].Select(stage => Replaced(stage, rows, Moved))];
        var pipeline = new Pipeline([.. inner, new("$group", group)]);
        var grouped = new Stage("$lookup", new BsonDocument(join.Fields.Elements).Set("pipeline", pipeline.Body));
        return others is { Paths: [] } && group.ElementCount > 1
            ? [.. stages[..at], grouped, .. users, .. after[length..]]
            : null;
    }

    /// <summary>With something else for each total of the rows. The path is null for their number.</summary>
    public static Stage Replaced(Stage stage, string rows, Func<string, string?, BsonValue> total)
    {
        BsonValue Inside(BsonValue value, Func<BsonValue, BsonValue> change) => value switch
        {
            BsonArray items => new BsonArray(items.Select(change)),
            BsonDocument fields when !fields.Contains("$literal") =>
                Doc(fields.Select(field => (field.Name, change(field.Value)))),
            _ => value,
        };

        BsonValue Expression(BsonValue value) =>
            value is BsonDocument { ElementCount: 1 } call && FieldUse.PathOf(call[0]) is { } path
                ? call.FirstName() switch
                {
                    "$size" when path == rows => total("$sum", null),
                    "$sum" or "$avg" or "$min" or "$max" when path != rows && Dotted.IsWithin(path, rows) =>
                        total(call.FirstName(), path[(rows.Length + 1)..]),
                    _ => value,
                }
                : Inside(value, Expression);

        return stage.Name switch
        {
            "$lookup" or "$unionWith" => stage,

            // In a group, the outermost operator of a field is an accumulator, which goes over other rows.
            "$group" => new(stage.Name, Doc(stage.Fields.Select(field =>
                (field.Name, field.Name == "_id" ? Expression(field.Value) : Inside(field.Value, Expression))))),
            "$bucket" or "$bucketAuto" => stage,
            _ => new(stage.Name, Expression(stage.Argument)),
        };
    }
}
