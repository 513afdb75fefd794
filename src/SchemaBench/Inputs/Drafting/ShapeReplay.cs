using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Inputs;

/// <summary>What a shape of the log has become.</summary>
/// <param name="Template">Its command and requests.</param>
/// <param name="Share">The part of the shape's requests that the application sent.</param>
/// <param name="Followed">The part of those that the template could send.</param>
/// <param name="HasLoggedValues">Whether any was copied into the template.</param>
internal sealed record Replay(Template Template, double Share, double Followed, bool HasLoggedValues);

/// <summary>Turns a shape's logged entries into one template.</summary>
/// <param name="database">What it must run on.</param>
/// <param name="copiesValues">Whether logged values may stand in the study.</param>
/// <param name="characters">The room for one operation's examples.</param>
internal sealed class ShapeReplay(DumpedDatabase database, bool copiesValues, int characters)
{
    private readonly DumpValues values = new(database);

    /// <summary>Null if only MongoDB's own tools sent it.</summary>
    /// <exception cref="CannotReplayException">With the commonest reason, if none of its entries will do.</exception>
    public Replay? Of(SampledShape shape)
    {
        var all = shape.Entries.Select(EntryReader.Parse).ToList();
        var records = all.FindAll(record => !LoggedRequest.IsFromTool(record));
        if (records.Count == 0)
        {
            return all.Count > 0
                ? null
                : throw new CannotReplayException("The log has too many large shapes to keep an entry of each.");
        }

        if (shape.Query.HidesFilter)
        {
            throw new CannotReplayException("The log doesn't show the statements that took this time.");
        }

        var (requests, reasons, fit) = (new List<MongoCommand>(), new List<string>(), new DumpFit(database));
        foreach (var record in records)
        {
            try
            {
                requests.AddRange(LoggedRequest.Read(record, shape.Collection).ConvertAll(fit.Fit));
            }
            catch (CannotReplayException error)
            {
                reasons.Add(error.Message);
            }
        }

        if (requests.Count == 0)
        {
            throw new CannotReplayException(reasons.CountBy(reason => reason).MaxBy(count => count.Value).Key);
        }

        var set = RequestSet.Commonest(requests);
        var copies = copiesValues && !DrawnParameters.IsRedacted(set);
        return new(
            ReadBack.Check(TemplateOf(set, records, copies), characters),
            records.Count / (double)all.Count,
            set.Count / (double)(requests.Count + reasons.Count),
            copies && set.Slots.Count > 0);
    }

    private Template TemplateOf(RequestSet requests, List<BsonDocument> records, bool copies)
    {
        var writes = new WriteParameters(database, values);
        if (requests.Form.Kind == CommandKind.Insert)
        {
            var size = records.Average(record => Math.Max(1.0, LoggedRequest.EntryOf(record).Number("ninserted") ?? 1));
            return writes.Insert(requests.Form.Collection, size);
        }

        return !copies
            ? new DrawnParameters(values).For(requests)
            : (requests.Form.Kind > CommandKind.Insert ? writes.Change(requests, characters) : null)
                ?? Template.WithExamples(requests);
    }
}
