using MongoDB.Bson;
using MongoDB.Driver;
using SchemaBench.Analysis;
using SchemaBench.Servers;

namespace SchemaBench.Workflows;

/// <summary>
/// Data that is seeded once, on which sets of indexes are tried. An index that isn't wanted is hidden from the planner
/// and kept for later, so each is built once. It is dropped where writes are timed, as a hidden one still costs, and
/// on the embedded engine, which can't hide one.
/// </summary>
internal sealed class LabDatabase(IMongoDatabase database, SeededDatabase seeded, DesignSpec first, bool mayHide)
{
    /// <summary>A collection may have 64 indexes.</summary>
    private const int MostKept = 40;

    private readonly Dictionary<DesignIndex, bool> isShown = first.AllIndexes().ToDictionary(index => index, _ => true);

    public SeededDatabase Seeded => seeded;

    /// <summary>Leaves the planner exactly the design's indexes.</summary>
    public async Task UseAsync(DesignSpec design, CancellationToken token)
    {
        Task RunAsync(BsonDocument command) => database.RunCommandAsync<BsonDocument>(command, null, token);
        async Task ShowAsync(DesignIndex index, bool show)
        {
            var change = new BsonDocument { ["name"] = index.Name, ["hidden"] = !show };
            await RunAsync(new() { ["collMod"] = index.Collection, ["index"] = change });
            isShown[index] = show;
        }

        var wanted = design.AllIndexes().ToHashSet();
        foreach (var index in isShown.Keys.Except(wanted).ToList())
        {
            var isInTheWay = wanted.Any(other => (other.Collection, other.Name) == (index.Collection, index.Name));
            if (!mayHide || isInTheWay
                || isShown.Keys.Count(other => other.Collection == index.Collection) > MostKept)
            {
                await RunAsync(new() { ["dropIndexes"] = index.Collection, ["index"] = index.Name });
                isShown.Remove(index);
            }
            else if (isShown[index])
            {
                await ShowAsync(index, false);
            }
        }

        foreach (var index in wanted.Where(index => !isShown.GetValueOrDefault(index)))
        {
            await (isShown.ContainsKey(index)
                ? ShowAsync(index, true)
                : RunAsync(
                    new() { ["createIndexes"] = index.Collection, ["indexes"] = new BsonArray { index.Index } }));
            isShown[index] = true;
        }
    }
}
