using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench;

/// <summary>Which arrays have no order in a study file's answers and stored documents.</summary>
internal static class DesignSets
{
    /// <summary>In each row of a read: those that it declares, and those that its reference's query shows.</summary>
    public static OpenOrder InRowsOf(OperationSpec read, StudySpec study)
    {
        var declared = OpenOrder.SetsAt(read.Sets);
        var reference = study.Designs.FirstOrDefault(design => design.Operations.ContainsKey(read.Name));
        if (reference?.Operations[read.Name] is not { Commands: [.., var last], Script: null or { Sorts: false } })
        {
            return declared;
        }

        return OpenOrder.AnyOf(declared, PipelineOrder.OfRead(last, name => Stored(reference, name)).Item);
    }

    /// <summary>In a collection, as one array: those that its pipeline or the design's writes make.</summary>
    public static OpenOrder Stored(DesignSpec design, string collection)
    {
        OpenOrder Seeded(string name) => PipelineOrder.Of(
            design.Collections.FirstOrDefault(each => each.Name == name)?.Pipeline ?? Pipeline.Empty,
            OpenOrder.None,
            _ => OpenOrder.None);

        var written = design.Operations.Values.SelectMany(code => code.Commands)
            .Where(command => command.WrittenCollection == collection)
            .Select(command => command.Change switch
            {
                BsonDocument operators => OpenOrder.SetsAt(
                    (operators.Document("$addToSet") ?? []).Names.Select(Dotted.WithoutPositions)),
                BsonArray stages => PipelineOrder.Of(new(stages), Seeded(collection), Seeded).Item,
                _ => PipelineOrder.Of(WithMergeSteps(command.Pipeline), Seeded(command.Collection), Seeded).Item,
            });
        return OpenOrder.ArrayOf(OpenOrder.AnyOf(written.Prepend(Seeded(collection).Item)), Seeded(collection).IsSet);
    }

    private static Pipeline WithMergeSteps(Pipeline pipeline) => new(pipeline.Stages.SelectMany(stage =>
        stage.Name == "$merge" && stage.Fields.GetValue("whenMatched", null) is BsonArray steps
            ? new Pipeline(steps).Stages
            : [stage]));
}
