using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Inputs;

/// <summary>Logged requests that differ only in their values.</summary>
/// <param name="Form">What they share, from <see cref="CommandForm"/>.</param>
/// <param name="Slots">Their values, slot by slot.</param>
/// <param name="Count">How many requests there are.</param>
internal sealed record RequestSet(MongoCommand Form, IReadOnlyList<SlotValues> Slots, int Count)
{
    /// <summary>Requests of one shape may differ in, say, their projection. This takes the commonest form.</summary>
    public static RequestSet Commonest(IReadOnlyList<MongoCommand> requests)
    {
        // Drivers leave out the skip of a first page.
        var isPaged = requests.Any(request => request is { Kind: CommandKind.Find, Skip: not null });
        var forms = requests
            .Select(each => isPaged && each is { Kind: CommandKind.Find, Skip: null } ? each with { Skip = 0 } : each)
            .Select(request => new CommandForm(request))
            .GroupBy(each => each.Form)
            .MaxBy(group => group.Count())!
            .ToList();
        var slots = forms[0].Slots
            .Select((first, i) => new SlotValues(first.Slot, forms.ConvertAll(form => form.Slots[i].Value)));
        return new(forms[0].Form, [.. slots], forms.Count);
    }

    /// <summary>The command with a value, or a placeholder, in each slot.</summary>
    public MongoCommand Fill(Func<SlotValues, BsonValue> choose)
    {
        // Chosen values go in as they are: a slot's value never looks like an expression where one is evaluated.
        var values = new BsonDocument(Slots.Select((slot, i) => new BsonElement(CommandForm.NameOf(i), choose(slot))));
        BsonValue? In(BsonValue? part) => part is null ? null : TemplateBinder.Compile(part)(values);
        return Form with
        {
            Filter = In(Form.Filter)!,
            Pipeline = new(In(Form.Pipeline.Body)!.AsBsonArray),
            Change = In(Form.Change),
            Projection = In(Form.Projection),
            Skip = In(Form.Skip),
            Limit = In(Form.Limit),
            Options = In(Form.Options)!.AsBsonDocument,
        };
    }
}
