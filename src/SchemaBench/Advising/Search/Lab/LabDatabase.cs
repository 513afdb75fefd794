using MongoDB.Bson;
using MongoDB.Driver;
using SchemaBench.Queries;
using SchemaBench.Servers;

namespace SchemaBench.Advising;

/// <summary>
/// Data that is seeded once, on which sets of indexes are tried. An index that isn't wanted is hidden from the planner
/// and kept for later, so each is built once. It is dropped where writes are timed, as a hidden one still costs,
/// on the embedded engine, which can't hide one, and for a user who may not.
/// </summary>
internal sealed class LabDatabase(IMongoDatabase database, SeededDatabase seeded, DesignSpec first, bool mayHide)
{
    /// <summary>A collection may have 64 indexes.</summary>
    private const int MostKept = 40;

    private readonly Dictionary<IndexSpec, bool> isShown = first.AllIndexes().ToDictionary(index => index, _ => true);

    private bool canHide = mayHide;

    public SeededDatabase Seeded => seeded;

    /// <summary>Leaves the planner exactly the design's indexes.</summary>
    public async Task UseAsync(DesignSpec design, CancellationToken token)
    {
        Task RunAsync(BsonDocument command) => database.RunCommandAsync<BsonDocument>(command, null, token);
        async Task ShowAsync(IndexSpec index, bool show)
        {
            var change = new BsonDocument { ["name"] = index.Name, ["hidden"] = !show };
            await RunAsync(new() { ["collMod"] = index.Collection, ["index"] = change });
            isShown[index] = show;
        }

        async Task<bool> TryHideAsync(IndexSpec index)
        {
            try
            {
                await (isShown[index] ? ShowAsync(index, false) : Task.CompletedTask);
                return true;
            }
            catch (MongoCommandException error) when (Refusal.Of(error) is { IsDenial: true } or { IsBeyondTier: true })
            {
                return canHide = false;
            }
        }

        var wanted = design.AllIndexes().ToHashSet();
        foreach (var index in isShown.Keys.Except(wanted).ToList())
        {
            var isInTheWay = wanted.Any(other => (other.Collection, other.Name) == (index.Collection, index.Name));
            var isOneTooMany = isShown.Keys.Count(other => other.Collection == index.Collection) > MostKept;
            if (!canHide || isInTheWay || isOneTooMany || !await TryHideAsync(index))
            {
                await RunAsync(new() { ["dropIndexes"] = index.Collection, ["index"] = index.Name });
                isShown.Remove(index);
            }
        }

        foreach (var index in wanted.Where(index => !isShown.GetValueOrDefault(index)))
        {
            await (isShown.ContainsKey(index)
                ? ShowAsync(index, true)
                : IndexBuilder.BuildAsync(database, index.Collection, [index.Index], token));
            isShown[index] = true;
        }
    }
}
