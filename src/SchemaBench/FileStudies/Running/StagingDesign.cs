using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.FileStudies;

/// <summary>The data sets as they are, for the pipelines that reshape them. It is never measured.</summary>
internal sealed class StagingDesign : Design<FileData>
{
    public StagingDesign(IEnumerable<DesignSpec> designs)
        : base("staging", "")
    {
        var reshaped = designs
            .SelectMany(design => design.Collections)
            .Where(collection => collection.Pipeline is not null)
            .ToList();

        // Without an index on the field that it joins by, a pipeline would take quadratic time.
        var reads = reshaped
            .Select(collection => (Set: collection.From!, Field: (string?)null))
            .Concat(reshaped.SelectMany(collection => Joins(collection.Pipeline!)));
        foreach (var set in reads.Distinct().GroupBy(read => read.Set, read => read.Field))
        {
            var indexes = set
                .Where(field => field is not (null or "_id"))
                .Select(field => IndexReader.Plain(new BsonDocument(field, 1)));
            Collections.Add(
                new CollectionPlan(set.Key, (source, _) => ((FileData)source).Stream(set.Key), [.. indexes], [], null)
                {
                    EstimateBytes = source => ((FileData)source).EstimateBytes(set.Key),
                });
        }
    }

    private static IEnumerable<(string Set, string? Field)> Joins(Pipeline pipeline) => pipeline.AllStages
        .Where(stage => stage.OtherCollection is BsonString)
        .Select(stage => (stage.OtherCollection!.AsString, stage.ForeignField));
}
