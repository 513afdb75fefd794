using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Inputs;

/// <summary>Templates whose requests are drawn from the dump, and hold none of the log's values.</summary>
internal sealed class DrawnParameters(DumpValues dump)
{
    public const string Redacted = "The log is redacted, and hides more of it than the values in its filter.";

    /// <summary>Where text in an expression is a label, and needn't be of any form.</summary>
    private static readonly string[] Labelling =
        ["", "$cond", "$switch", "$ifNull", "$concat", "$literal", "$eq", "$ne"];

    public static bool IsRedacted(RequestSet requests) =>
        requests.Slots.Count > 0 && requests.Slots.All(slot => slot.Values.All(IsHidden));

    public Template For(RequestSet requests)
    {
        var isRedacted = IsRedacted(requests);
        var showsAllElse = requests.Form.Kind is CommandKind.Find or CommandKind.Count
            && requests.Slots.All(each => each.Slot.Use == SlotUse.Compared && RefOf(each.Slot) is not null)
            && !$"{requests.Form}".Contains(LoggedCommand.Redacted, StringComparison.Ordinal);
        return isRedacted && !showsAllElse
            ? throw new CannotReplayException(Redacted)
            : WriteParameters.KeepingIds(Template.WithParameters(requests, Generator));
    }

    private static bool IsHidden(BsonValue value) => value is BsonArray or BsonDocument
        ? value.Children().Any() && value.Children().All(IsHidden)
        : value == LoggedCommand.Redacted;

    /// <summary>What says nothing about anybody.</summary>
    private static bool IsHarmless(BsonValue value, Slot slot) => value switch
    {
        _ when slot.Use == SlotUse.Setting => true,
        BsonBoolean or BsonNull or BsonMinKey or BsonMaxKey => true,
        BsonString text => text != LoggedCommand.Redacted && !text.Value.Any(char.IsLetterOrDigit),
        BsonArray items => items.All(item => IsHarmless(item, slot)),
        BsonDocument fields => fields.ElementCount == 0,
        _ => value.IsNumeric && (value.ToDouble() == 0 || (slot.Use == SlotUse.Computed && slot.Operator != "near")),
    };

    /// <summary>They keep what decides whether an index helps: the anchor and the options.</summary>
    private static OneOfSpec Patterns(BsonValue like)
    {
        var regex = like as BsonRegularExpression ?? new($"{like}", "");
        var anchor = regex.Pattern.StartsWith('^') ? "^" : "";
        BsonValue Pattern(string text) =>
            like.IsString ? anchor + text : (BsonValue)new BsonRegularExpression(anchor + text, regex.Options);

        return new([Pattern("an"), Pattern("ma"), Pattern("St"), Pattern("Le")], null);
    }

    private RefSpec? RefOf(Slot slot) => dump.Ref(slot.Collection, slot.Field);

    private GeneratorSpec? Generator(SlotValues logged)
    {
        var (slot, values) = logged;
        if (values.FirstOrDefault(value => !IsHarmless(value, slot)) is not { } like)
        {
            return !logged.Varies ? null
                : slot.Use == SlotUse.Computed && values[0].IsNumeric ? new WholeSpec(1, 9, IsLong: false)
                : new OneOfSpec([.. values.Distinct()], null);
        }

        GeneratorSpec One(BsonValue value) => value.IsBsonRegularExpression || slot.Operator == "$regex"
            ? Patterns(value)
            : RefOf(slot) ?? (value.IsNumeric ? new WholeSpec(1, 100, IsLong: false) : DumpValues.Fresh(value));

        var lengths = values.Select(value => Math.Max(1, value.Children().Count())).ToList();
        return (slot.Use, slot.Operator, like) switch
        {
            (SlotUse.Stored, _, _) => dump.ToStore(slot.Collection, slot.Field, like),
            (_, "$geometry" or "near", _) when DumpValues.IsPoint(like) => RefOf(slot) ?? DumpValues.Fresh(like),
            (SlotUse.Compared, "$search", _) => new FakeSpec("lorem.word"),
            (SlotUse.Compared, "$in" or "$nin" or "$all" or "$eq" or "$ne", BsonArray items) =>
                new ArraySpec(lengths.Min(), lengths.Max(), One(items[0])),
            (SlotUse.Compared, "$eq" or "$ne" or "$gt" or "$gte" or "$lt" or "$lte" or "$regex" or "$not", _) =>
                One(like),
            (SlotUse.Computed, _, BsonDateTime or BsonObjectId) => DumpValues.Fresh(like),
            (SlotUse.Computed, var owner, BsonString) when Labelling.Contains(owner) => new HexSpec(6),
            _ => throw new CannotReplayException($"Without logged values, none can be made up for {slot.Operator}."),
        };
    }
}
