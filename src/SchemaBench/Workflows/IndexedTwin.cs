using MongoDB.Bson;
using MongoDB.Driver;
using SchemaBench.Measuring;
using SchemaBench.Queries;
using SchemaBench.Results;

namespace SchemaBench.Workflows;

/// <summary>
/// A design with its suggested indexes added and nothing else changed, so that the advice can be measured.
/// </summary>
internal sealed class IndexedTwin : Design
{
    private readonly Design original;

    private IndexedTwin(Design original, List<IndexSpec> indexes)
        : base($"{original.Name}+index", $"{original.Name}, with {string.Join(" and ", indexes)}.")
    {
        this.original = original;
        (Staging, Spec, File) = (original.Staging, original.Spec, original.File);
        foreach (var collection in original.Collections)
        {
            // A view can't have indexes.
            var own = indexes.Where(index => index.Collection == collection.Name);
            Collections.Add(collection.Options.Contains("viewOn") ? collection : own.Aggregate(collection, With));
        }

        foreach (var (operation, handler) in original.Handlers)
        {
            Handlers[operation] = handler;
        }
    }

    public override bool NeedsReplicaSet => original.NeedsReplicaSet;

    public override bool UsesTransactions => original.UsesTransactions;

    /// <summary>Adds and verifies a twin for each design of a verified run that got a suggestion.</summary>
    public static async Task AddAllAsync(StudyRun run)
    {
        var cases = new List<Case>();
        foreach (var design in run.Workload.Designs)
        {
            var indexes = run.Correct
                .Where(item => item.Key.Design == design)
                .SelectMany(item => item.Value.Result.Findings)
                .SelectMany(finding => finding.Indexes)
                .Distinct()
                .ToList();
            if (indexes.Count > 0)
            {
                var twin = new IndexedTwin(design, indexes);
                var originals = run.Workload.Cases.Where(item => item.Design == design);
                cases.AddRange(originals.Select(item => item with { Design = twin }));
                run.Result.Designs.Add(
                    new DesignResult { Name = twin.Name, Description = twin.Description, TwinOf = design.Name });
            }
        }

        if (cases.Count == 0)
        {
            run.Progress.Say($"No design of {run.Result.Name} has an index suggestion, so no twin was added.");
            return;
        }

        run.Workload = run.Workload with { Cases = [.. run.Workload.Cases, .. cases] };
        await StudyVerifier.RunAsync(run, cases);
    }

    public override void ConfigureClient(MongoClientSettings settings) => original.ConfigureClient(settings);

    /// <summary>
    /// The same index may be there already, hidden. One with the same key and another collation, or with only some of
    /// the documents, serves other queries and stays.
    /// </summary>
    private static CollectionPlan With(CollectionPlan collection, IndexSpec suggestion)
    {
        string CollationOf(IndexSpec index) =>
            IndexSpec.NameOf(index.Collation ?? collection.Options.Document("collation"));

        var own = collection.Indexes.Select(index => new IndexSpec(collection.Name, index)).ToList();
        var same = own.Find(index =>
            index.Key == suggestion.Key
            && CollationOf(index) == CollationOf(suggestion)
            && index.Partial is null
            && !index.Index.Flag("sparse"))?.Index;
        var added = same is null
            ? suggestion.NamedApartFrom(own).Index
            : new BsonDocument(same.Where(option => option.Name != "hidden"));
        return collection with { Indexes = [.. collection.Indexes.Where(index => index != same), added] };
    }
}
