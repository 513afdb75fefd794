using MongoDB.Bson;
using MongoDB.Driver;

namespace SchemaBench.Measuring;

/// <summary>
/// Checks a write that reads don't show, by comparing a design's documents with those of the first other design that
/// starts with the same ones. Only the later of the two can be wrong.
/// </summary>
internal sealed class StoredChecker
{
    private readonly StudyRun run;
    private readonly Case item;
    private readonly Dictionary<SharedCollection, DocumentMask> masks = [];
    private readonly HashSet<SharedCollection> changed = [];
    private readonly Design? other;
    private bool otherFailed;

    /// <param name="run">The run.</param>
    /// <param name="item">A case of a write.</param>
    /// <param name="right">Knows which designs do it.</param>
    /// <param name="isShown">Whether reads show it. Then only collections that no read looks at are compared.</param>
    public StoredChecker(StudyRun run, Case item, RightAnswers right, bool isShown)
    {
        (this.run, this.item) = (run, item);
        List<SharedCollection> SharedWith(Design design) => SharedCollection
            .Of(design, item.Design, item.Operation.Name)
            .FindAll(pair => !isShown || !pair.Both.Any(each => each.Reads.Any()));

        var earlier = right.DesignsThatDo(null).TakeWhile(design => design != item.Design).ToList();
        other = (isShown ? earlier : right.DesignsThatDo(null))
            .FirstOrDefault(design => design != item.Design && SharedWith(design).Count > 0);
        Reference = earlier.Find(design => design == other);
        if (other?.File is { } study)
        {
            var write = study.Operations.Single(each => each.Name == item.Operation.Name);
            masks = SharedWith(other).ToDictionary(pair => pair, pair => new DocumentMask(pair, write, study));
        }
    }

    /// <summary>The design whose documents count as right; null if that is this one, or there is none.</summary>
    public Design? Reference { get; }

    /// <summary>Whether there is anything left to compare.</summary>
    public bool HasRival => masks.Count > 0;

    /// <summary>The compared collections that the writes changed, where skipping them would show.</summary>
    public List<string> Shown => [.. masks.Keys.Where(changed.Contains).Select(pair => pair.Own.Name)];

    /// <summary>The first difference, or null.</summary>
    /// <param name="database">The design's, after the writes.</param>
    /// <param name="right">Has the writes.</param>
    /// <param name="onlyLast">Whether to look only at what the last write was aimed at.</param>
    public async Task<string?> CheckAsync(string database, RightAnswers right, bool onlyLast)
    {
        if (!HasRival || await OthersDatabasesAsync(right) is not var (seeded, written))
        {
            return null;
        }

        var requests = right.Writes.Select(each => ((FileRequest)each.Request).Params).ToList();
        foreach (var pair in masks.Keys.ToList())
        {
            var sides = new Sides(Open(seeded, pair.Right), Open(written, pair.Right), Open(database, pair.Own));
            if (await CompareAsync(pair, sides, requests, onlyLast) is { } difference && Reference is not null)
            {
                return $"the documents differ from those of {other!.Name}: {difference}. "
                    + $"If they may, list the path under 'ignore' or 'sets' of {item.Operation.Name}.";
            }
        }

        return null;
    }

    /// <summary>Null once the other design has failed, which its own case reports.</summary>
    private async Task<(string Seeded, string Written)?> OthersDatabasesAsync(RightAnswers right)
    {
        try
        {
            if (!otherFailed && await right.WrittenByAsync(other!) is { } written)
            {
                return ((await run.Fixture.ForReadsAsync(other!, run.Token)).Name, written);
            }
        }
        catch (Exception error)
        {
            // This throws where the fault is the server's.
            await FaultJudge.JudgeAsync(error, run.Server, run.Token);
        }

        otherFailed = true;
        return null;
    }

    private async Task<string?> CompareAsync(
        SharedCollection pair, Sides sides, List<BsonDocument> requests, bool onlyLast)
    {
        var aimed = onlyLast ? requests[^1..] : requests;
        var sample = await DocumentSample.OfAsync(pair, [sides.Right, sides.Own], aimed, onlyLast, run.Token);
        var read = await Task.WhenAll(new[] { sides.Seeded, sides.Right, sides.Own }
            .Select(side => side.Find(sample.Filter).ToListAsync(run.Token)));
        var old = read[0].ToLookup(document => document.GetValue("_id", BsonNull.Value));
        var masked = Array.ConvertAll(read, documents => masks[pair].Apply(documents, old));

        // New documents can be paired only where the sample has them all.
        static bool IsNew(BsonDocument document) => document.GetValue("_id", DocumentMask.NewId) == DocumentMask.NewId;
        if (masked.Any(documents => documents.Count(IsNew) >= sample.MostNew))
        {
            Array.ForEach(masked, documents => documents.RemoveAll(IsNew));
        }

        var (before, expected, actual) = (masked[0], masked[1], masked[2]);
        if (!changed.Contains(pair) && Difference(before, expected, pair) is not null)
        {
            changed.Add(pair);
        }

        var difference = Difference(expected, actual, pair)
            ?? (sample.IsWhole || onlyLast ? null : await CountDifferenceAsync(pair, sides));
        if (difference is not null && (masks[pair].IsUpToChance
            || FairDifference.IsOfLayout(pair, expected, actual)
            || await FairDifference.IsOfChoiceAsync(pair, [sides.Seeded, sides.Right], requests, run.Token)))
        {
            masks.Remove(pair);
            return null;
        }

        return difference;
    }

    private static string? Difference(List<BsonDocument> expected, List<BsonDocument> actual, SharedCollection pair) =>
        expected.SequenceEqual(actual) ? null : AnswerComparer.FirstDifference(
            new BsonArray(expected), new BsonArray(actual), AnswerOrder.AnyRowOrder, pair.Own.Name);

    /// <summary>Estimates are cheap and nearly always exact, so it counts only where they differ.</summary>
    private async Task<string?> CountDifferenceAsync(SharedCollection pair, Sides sides)
    {
        IMongoCollection<BsonDocument>[] both = [sides.Right, sides.Own];
        var counts = await Task.WhenAll(both.Select(side => side.EstimatedDocumentCountAsync(null, run.Token)));
        if (counts[0] != counts[1])
        {
            counts = await Task.WhenAll(both.Select(side => side.CountDocumentsAsync("{}", null, run.Token)));
        }

        return counts[0] == counts[1] ? null : $"{pair.Own.Name} has {counts[1]} documents in place of {counts[0]}";
    }

    private IMongoCollection<BsonDocument> Open(string database, WrittenCollection collection) => run.Server.Client
        .GetDatabase(database).GetCollection<BsonDocument>(collection.Name).WithReadPreference(ReadPreference.Primary);

    private sealed record Sides(
        IMongoCollection<BsonDocument> Seeded,
        IMongoCollection<BsonDocument> Right,
        IMongoCollection<BsonDocument> Own);
}
