using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Inputs;

/// <summary>
/// Templates for writes that can't be sent again as they were logged. The dump already shows what they did, so a
/// delete would find nothing, an update would change nothing, and an insert would repeat a key.
/// </summary>
internal sealed class WriteParameters(DumpedDatabase database, DumpValues dump)
{
    private const int MostDocuments = 100;
    private const int MostChoices = 20;

    /// <summary>A replacement may not change the <c>_id</c>, so where that is drawn it is left out.</summary>
    public static Template KeepingIds(Template template)
    {
        if (template.Command.Change is not BsonDocument { ElementCount: > 1 } change || !change.Contains("_id"))
        {
            return template;
        }

        var unused = Placeholder.NamesIn(change["_id"]);
        return template with
        {
            Command = template.Command with { Change = new BsonDocument(change.Where(field => field.Name != "_id")) },
            Parameters = template.Parameters.ExceptBy(unused, each => each.Key).ToDictionary(),
        };
    }

    /// <summary>New documents with the fields of the collection's usual record.</summary>
    /// <param name="collection">Its name.</param>
    /// <param name="size">How many documents a logged insert had, on average.</param>
    public Template Insert(string collection, double size)
    {
        var usual = database.Head(collection)
            .GroupBy(record => string.Join('\0', record.Names))
            .MaxBy(group => group.Count())?.First()
            ?? throw new CannotReplayException("The dump has no document to model the inserted ones on.");
        var like = new BsonDocument(usual.Where(field => field.Name != "_id"));

        // Documents that all lack a unique field would be duplicates too.
        foreach (var path in DumpedSettings.UniquePaths(database.Find(collection)!).Except(["_id"]))
        {
            var top = path.Split('.')[0];
            var holder = database.Head(collection).FirstOrDefault(record => record.Contains(top));
            like.Add(top, () => holder![top], holder is not null && top != "_id" && !like.Contains(top));
        }

        var document = DumpValues.Object(like, field => dump.ToStore(collection, field.Name, field.Value));
        var count = (int)Math.Clamp(Math.Round(size), 1, MostDocuments);
        var insert = new MongoCommand(CommandKind.Insert, collection);
        var fields = new BsonDocument(
            document.Fields.Select(each => new BsonElement(each.Key, Placeholder.For(each.Key))));
        var template = count == 1
            ? new Template(insert with { Documents = new BsonArray { fields } }, document.Fields, [])
            : new Template(
                insert with { Documents = Placeholder.For("documents") },
                new Dictionary<string, GeneratorSpec> { ["documents"] = new ArraySpec(count, count, document) },
                []);
        return template with { Weight = size / count };
    }

    /// <summary>Null for an update or delete that is best sent as it was logged, as one on a range is.</summary>
    /// <param name="requests">The logged ones.</param>
    /// <param name="characters">The room for their values.</param>
    public Template? Change(RequestSet requests, int characters)
    {
        var key = Key(requests);
        var size = 1 + requests.Slots.Sum(each => each.Values.Max(value => value.ToJson().Length));
        var choices = Math.Clamp(characters / size, 1, MostChoices);
        return key is null && (requests.Form.Options.Flag("upsert") || !requests.Slots.Any(IsStoredKey))
            ? null
            : KeepingIds(Template.WithParameters(requests, each => each switch
            {
                _ when ReferenceEquals(each, key) => dump.Ref(each.Slot.Collection, each.Slot.Field),
                _ when IsStoredKey(each) => dump.ToStore(each.Slot.Collection, each.Slot.Field, each.Values[0]),
                _ => each.Varies ? new OneOfSpec([.. each.Values.Distinct().Take(choices)], null) : null,
            }));
    }

    private bool IsStoredKey(SlotValues each) =>
        each.Slot.Use == SlotUse.Stored && dump.IsUnique(each.Slot.Collection, each.Slot.Field);

    /// <summary>The one value by which the requests pick their documents, if the dump has others like it.</summary>
    private SlotValues? Key(RequestSet requests)
    {
        var filter = requests.Slots.Take(Placeholder.NamesIn(requests.Form.Filter).Count()).ToList();
        var deletesOne = requests.Form.Kind is CommandKind.DeleteOne or CommandKind.FindAndDelete;
        var telling = filter.FindAll(each => each.Varies) is { Count: > 0 } varying ? varying
            : deletesOne && filter.Count == 1 ? filter
            : filter.FindAll(each => dump.IsUnique(each.Slot.Collection, each.Slot.Field));
        return telling is [{ Slot: { Use: SlotUse.Compared, Operator: "$eq" } slot } only]
            && only.Values[0] is not (BsonArray or BsonRegularExpression)
            && dump.Ref(slot.Collection, slot.Field) is not null
                ? only
                : null;
    }
}
