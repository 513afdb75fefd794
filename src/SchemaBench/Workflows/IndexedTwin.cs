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

    private IndexedTwin(Design original, List<IndexSuggestion> indexes)
        : base($"{original.Name}+index", $"{original.Name}, with {string.Join(" and ", indexes)}.")
    {
        this.original = original;
        Staging = original.Staging;
        foreach (var collection in original.Collections)
        {
            // An index with the same key is one that the query couldn't use, such as a hidden one.
            var added = indexes
                .Where(index => index.Collection == collection.Name)
                .Select(index => CollectionPlan.Index(index.Key))
                .ToList();
            var kept = collection.Indexes.Where(index => !added.Exists(other => other["key"] == index["key"]));
            Collections.Add(collection with { Indexes = [.. kept, .. added] });
        }

        foreach (var (operation, handler) in original.Handlers)
        {
            Handlers[operation] = handler;
        }
    }

    public override bool NeedsReplicaSet => original.NeedsReplicaSet;

    /// <summary>Adds and verifies a twin for each design of a verified run that got a suggestion.</summary>
    public static async Task AddAllAsync(StudyRun run)
    {
        var cases = new List<Case>();
        foreach (var design in run.Workload.Designs)
        {
            var indexes = run.Correct
                .Where(item => item.Key.Design == design)
                .SelectMany(item => item.Value.Result.Findings)
                .Select(finding => finding.Index)
                .OfType<IndexSuggestion>()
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
}
