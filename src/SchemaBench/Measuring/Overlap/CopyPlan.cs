using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Measuring;

/// <summary>
/// A collection that can be built afresh from what its design stores, as the design keeps the data sets whole that
/// its pipeline reads. One that only adds fields to a data set is its own source. The plan is a guess until
/// <see cref="DifferenceAsync"/> has shown it to hold for writes that didn't overlap.
/// </summary>
/// <param name="Collection">The collection.</param>
/// <param name="Source">The collection that holds its data set.</param>
/// <param name="Pipeline">Its pipeline, with collections in place of data sets.</param>
internal sealed record CopyPlan(string Collection, string Source, Pipeline Pipeline)
{
    public static List<CopyPlan> AllOf(Design design)
    {
        var holders = design.Collections
            .Where(each => each.From is not null && (each.Pipeline ?? Pipeline.Empty).Stages.All(KeepsRecords))
            .OrderBy(each => each.Pipeline is not null)
            .DistinctBy(each => each.From)
            .ToDictionary(each => each.From!, each => each.Name);
        return
        [
            .. from each in design.Collections
               where each.Pipeline is not null
               let others = each.Pipeline!.AllStages.Select(stage => stage.OtherCollection).OfType<BsonValue>()
               where others.Select(set => set.ToString()!).Prepend(each.From!).All(holders.ContainsKey)
               select new CopyPlan(each.Name, holders[each.From!], Over(each.Pipeline!, holders)),
        ];
    }

    /// <summary>A clause on how the collection differs from one built afresh; null if it doesn't.</summary>
    public async Task<string?> DifferenceAsync(DesignSession session)
    {
        var build = new MongoCommand(CommandKind.Aggregate, Source) { Pipeline = Pipeline };
        BsonArray built;
        try
        {
            built = await session.RowsAsync(build.WithOption("allowDiskUse", true));
        }
        catch (Exception error) when (FaultJudge.IsRequestsOwn(error))
        {
            return $"the pipeline of {Collection} fails: {Refusal.Of(error)?.Message}";
        }

        // Writes may add fields of their own, such as a version, and leave behind a row that has dropped to zero.
        var names = built.SelectMany(row => row.AsBsonDocument.Names).ToHashSet();
        var stored = (await session.RowsAsync(new(CommandKind.Find, Collection)))
            .Select(row => new BsonDocument(row.AsBsonDocument.Where(field => names.Contains(field.Name))));
        var difference = LooseComparer.Difference(WithoutZeros(built), WithoutZeros(stored), AnswerOrder.Any);
        return difference is null
            ? null
            : $"{Collection} differs from what its pipeline makes of the stored documents: "
                + difference.Replace("at answer", $"at {Collection}", StringComparison.Ordinal);
    }

    private static bool KeepsRecords(Stage stage) =>
        stage.IsOneToOne ? stage.Projection is not { IsInclusion: true } : stage.Name is "$unwind" or "$sort";

    private static Pipeline Over(Pipeline pipeline, Dictionary<string, string> holders) => new(pipeline.Stages
        .Select(stage => stage.WithPipelines(inner => Over(inner, holders)))
        .Select(stage => stage switch
        {
            { OtherCollection: not BsonString } => stage,
            { Argument: BsonString set } => new Stage(stage.Name, holders[set.Value]),
            _ => new Stage(stage.Name, stage.Fields.With(
                stage.Name == "$unionWith" ? "coll" : "from", holders[stage.OtherCollection.AsString])),
        }));

    private BsonArray WithoutZeros(IEnumerable<BsonValue> rows) => new(rows.Where(row =>
    {
        var numbers = row.AsBsonDocument.With("_id", null).Values.Where(value => value.IsNumeric).ToList();
        return Collection == Source
            || numbers.Count == 0
            || numbers.Exists(number => LooseComparer.Rounded(number).ToDouble() != 0);
    }));
}
