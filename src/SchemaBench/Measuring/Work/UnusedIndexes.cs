using MongoDB.Driver;
using SchemaBench.Queries;

namespace SchemaBench.Measuring;

/// <summary>
/// Finds the indexes that no case of a design used. Plans show only the counted requests, and not every join, so it
/// takes the server's counters too, and says nothing unless those ran unbroken from before the first case.
/// </summary>
internal sealed class UnusedIndexes(StudyRun run, IReadOnlyList<Case> cases)
{
    private readonly Dictionary<(string Database, string Collection), string?> epochs = [];

    /// <summary>Call it when the cases' databases are seeded, and before any case runs.</summary>
    public async Task StartAsync()
    {
        foreach (var own in Complete(cases))
        {
            var seeded = own.Where(item => run.Fixture.ForCaseAsync(item, run.Token).IsCompletedSuccessfully);
            foreach (var database in await DatabasesAsync(seeded))
            {
                foreach (var collection in Indexed(own.Key))
                {
                    var counters = await IndexCounters.ReadAsync(database, collection.Name, run.Token);
                    epochs[(database.DatabaseNamespace.DatabaseName, collection.Name)] = counters?.Epoch;
                }
            }
        }
    }

    /// <summary>Adds the findings to the designs' results, after all cases have run.</summary>
    public async Task FinishAsync()
    {
        foreach (var own in Complete(cases).Where(own => own.All(run.Correct.ContainsKey)))
        {
            var (design, databases) = (own.Key, await DatabasesAsync(own));
            var result = run.Result.Designs.Single(each => each.Name == design.Name);
            var planned = own.SelectMany(item => run.Correct[item].Result.PlannedIndexes).ToHashSet();
            var slow = own
                .SelectMany(item => run.Correct[item].Result.SlowPlans, (item, plan) => (item.Operation.Name, plan))
                .ToList();

            // Where it doesn't do all the operations, any index that isn't hidden may be meant for the others.
            var doesAll = run.Workload.Study.Operations.All(operation => design.Handlers.ContainsKey(operation.Name));
            foreach (var collection in Indexed(design))
            {
                var counted = await CountedAsync(collection.Name, databases);
                var sizes = result.Storage?.Collections.Single(stored => stored.Name == collection.Name).Indexes;
                result.Findings.AddRange(
                    from index in collection.Indexes
                    where !DesignFindings.IsNeededAnyway(collection, index) && (doesAll || index.Flag("hidden"))
                    let name = index["name"].AsString
                    where counted?.Contains(name) == false && !planned.Contains((collection.Name, name))
                    select UnusedIndexRule.Describe(
                        new(collection.Name, index),
                        collection.Options.Document("collation"),
                        sizes?.GetValueOrDefault(name),
                        slow));
            }
        }
    }

    private static IEnumerable<CollectionPlan> Indexed(Design design) =>
        design.Collections.Where(each => each.Indexes.Count > 0 && !each.Options.Contains("timeseries"));

    /// <summary>An index is unused only if everything that the design does has run.</summary>
    private IEnumerable<IGrouping<Design, Case>> Complete(IEnumerable<Case> some) => some
        .GroupBy(item => item.Design)
        .Where(own => run.Workload.HasAllCasesOf(own.Key) && run.Options.Request is null);

    private async Task<List<IMongoDatabase>> DatabasesAsync(IEnumerable<Case> some)
    {
        var seeded = await Task.WhenAll(some.Select(item => run.Fixture.ForCaseAsync(item, run.Token)));
        return [.. seeded.Distinct().Select(database => run.Server.Client.GetDatabase(database.Name))];
    }

    /// <summary>The indexes that the server has seen in use. Null if its counters are refused, or broken.</summary>
    private async Task<HashSet<string>?> CountedAsync(string collection, List<IMongoDatabase> databases)
    {
        var used = new HashSet<string>();
        foreach (var database in databases)
        {
            // A write's database may have been seeded again, and then has no earlier reading.
            var counters = await IndexCounters.ReadAsync(database, collection, run.Token);
            var key = (database.DatabaseNamespace.DatabaseName, collection);
            if (counters is null || counters.Epoch != epochs.GetValueOrDefault(key, counters.Epoch))
            {
                return null;
            }

            used.UnionWith(counters.UsedSince(null));
        }

        return used;
    }
}
