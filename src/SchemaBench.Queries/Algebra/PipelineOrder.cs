using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>Follows sets through the stages of a pipeline. A stage that it doesn't know changes nothing.</summary>
/// <param name="stored">Of all of a collection's documents, as one array.</param>
/// <param name="scope">The variables of the joins around the pipeline.</param>
internal sealed class PipelineOrder(Func<string, OpenOrder> stored, ExpressionOrder scope)
{
    /// <summary>What is known of the order in which rows reach a stage.</summary>
    private enum Sequence
    {
        /// <summary>That of a sort, a hint or an array.</summary>
        Fixed,

        /// <summary>That of whichever index the server picks.</summary>
        AsRead,

        /// <summary>None, but for the items of one row's array.</summary>
        OpenBetweenRows,

        Open,
    }

    /// <summary>Of a read's rows, as one array.</summary>
    public static OpenOrder OfRead(MongoCommand read, Func<string, OpenOrder> stored)
    {
        var documents = stored(read.Collection);
        var start = read.Options.Contains("hint") ? Sequence.Fixed : documents.IsSet ? Sequence.Open : Sequence.AsRead;
        var stages = read.Projection is null ? read.Pipeline.Stages : [new Stage("$project", read.Projection)];
        return read.Kind is CommandKind.Find or CommandKind.Aggregate
            ? new PipelineOrder(stored, ExpressionOrder.Empty).After(stages, new(documents.Item, start)).AsArray()
            : OpenOrder.None;
    }

    /// <summary>Of what the stages make of an array of rows.</summary>
    public static OpenOrder Of(Pipeline pipeline, OpenOrder rows, Func<string, OpenOrder> stored) =>
        new PipelineOrder(stored, ExpressionOrder.Empty).After(pipeline.Stages, Rows.Of(rows)).AsArray();

    /// <summary>A sort by a group's own keys leaves the rows of each group as they were.</summary>
    private static bool SortsOnlyGroups(Stage stage, Stage? next) => stage.Name == "$sort"
        && next is { Name: "$group" }
        && stage.Fields.Names.All(next.GroupKeys.Select(key => key.AsPath()).Contains);

    private static Rows Unwound(Rows rows, string path)
    {
        var array = rows.Row.At(path);
        return new(rows.Row.With(path, array.Item), rows.Order switch
        {
            _ when array.IsSet => Sequence.Open,
            Sequence.Fixed or Sequence.AsRead => Sequence.Fixed,
            _ => Sequence.OpenBetweenRows,
        });
    }

    private static OpenOrder Accumulated(ExpressionOrder values, IEnumerable<BsonElement> fields, bool rowsAreSet) =>
        fields.Aggregate(
            OpenOrder.None, (row, field) => row.With(field.Name, values.OfAccumulator(field.Value, rowsAreSet)));

    private Rows After(IEnumerable<Stage> stages, Rows start)
    {
        var all = stages.ToList();
        return all.Where((stage, i) => !SortsOnlyGroups(stage, all.ElementAtOrDefault(i + 1))).Aggregate(start, After);
    }

    private Rows After(Rows rows, Stage stage)
    {
        var (values, fields) = (scope.On(rows.Row), stage.Fields);
        var isOpen = rows.Order != Sequence.Fixed;
        Rows Setting(IEnumerable<BsonElement> paths, Func<BsonValue, OpenOrder> of) =>
            rows with { Row = paths.Aggregate(rows.Row, (row, path) => row.With(path.Name, of(path.Value))) };

        switch (stage.Name)
        {
            case "$sort" or "$geoNear":
            case "$limit" when stage.Argument.IsNumber(1):
                return rows with { Order = Sequence.Fixed };
            case "$sample":
                return rows with { Order = Sequence.Open };
            case "$project" or "$set" or "$addFields":
                return Setting(new Projection(fields).Computed, values.Of);
            case "$replaceRoot" or "$replaceWith":
                return rows with { Row = values.Of(fields.GetValue("newRoot", stage.Argument)) };
            case "$unwind" when fields.GetValue("path", stage.Argument).AsPath() is { } path:
                return Unwound(rows, path);
            case "$group":
                return Grouped(rows, stage);
            case "$bucket" or "$bucketAuto" or "$sortByCount" or "$count":
                return new(Accumulated(values, fields.Document("output") ?? [], isOpen), Sequence.Fixed);
            case "$setWindowFields":
                var isSet = isOpen && !fields.Contains("sortBy");
                return Setting(fields.Document("output") ?? [], output => values.OfAccumulator(output, isSet));
            case "$lookup" when fields.Text("as") is { } name:
                var joined = new PipelineOrder(stored, values.Let(fields.Document("let"))).OtherRows(stage);
                return rows with { Row = rows.Row.With(name, joined.AsArray()) };
            case "$graphLookup" when fields.Text("as") is { } name:
                return rows with { Row = rows.Row.With(name, OpenOrder.ArrayOf(OtherRows(stage).Row, isSet: true)) };
            case "$unionWith":
                var other = OtherRows(stage);
                return new(OpenOrder.AnyOf(rows.Row, other.Row), new[] { rows.Order, other.Order }.Max());
            case "$facet":
                var facets = fields.Aggregate(OpenOrder.None, (row, facet) =>
                    row.With(facet.Name, After(new Pipeline(facet.Value as BsonArray ?? []).Stages, rows).AsArray()));
                return new(facets, Sequence.Fixed);
            default:
                return rows;
        }
    }

    private Rows Grouped(Rows rows, Stage group)
    {
        var values = scope.On(rows.Row);
        var regroups = rows.Order == Sequence.OpenBetweenRows && group.GroupKeys.Any(key => key.AsPath() == "_id");
        var key = group.Fields.GetValue("_id", BsonNull.Value);
        var row = Accumulated(values, group.Accumulators, rows.Order != Sequence.Fixed && !regroups);
        return new(row.With("_id", values.Of(key)), Expressions.References(key).Any() ? Sequence.Open : Sequence.Fixed);
    }

    /// <summary>What a join or a union takes from its other collection.</summary>
    private Rows OtherRows(Stage stage) => After(
        stage.Pipelines.SelectMany(pipeline => pipeline.Stages),
        Rows.Of(stage.OtherCollection is BsonString name ? stored(name.Value) : OpenOrder.None));

    private sealed record Rows(OpenOrder Row, Sequence Order)
    {
        public static Rows Of(OpenOrder array) => new(array.Item, array.IsSet ? Sequence.Open : Sequence.Fixed);

        public OpenOrder AsArray() => OpenOrder.ArrayOf(Row, Order is Sequence.Open or Sequence.OpenBetweenRows);
    }
}
