using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Queries.Expressions;

namespace SchemaBench.Advising;

/// <summary>
/// Keeps a summary true. New documents are added to their rows. Changed and deleted ones are taken off where that
/// is exact, and otherwise their rows are made again: a deleted maximum says nothing of the next one. The server
/// works out what a document adds, so a null or a text where a number should be counts as it does in the query.
/// </summary>
internal sealed class SummaryUpkeep(Summary summary, PatternInput input) : IUpkeep
{
    /// <summary>It tells when a row has become empty, and makes every addition a real change to the row.</summary>
    private readonly string count = summary.Measures.RowCount();

    public string Name => summary.Name;

    public string Sentence =>
        $"Every write to {Source} must keep {Name} true in the same transaction: an insert adds to its row, and a "
        + $"change or a delete {(TakesOff ? "takes the old values off" : "has its rows made again")}.";

    public IReadOnlyList<NewName> AddedNames => [new(Name)];

    public IReadOnlyList<Duty> Duties => Duty.On(Source, summary.Reads);

    public Pipeline Derivation => new(summary.Stages);

    public BsonDocument Backfill => Doc(
        ("summary", Name),
        ("source", Source),
        ("rows", Derivation.Body),
        ("keys", new Pipeline(summary.KeyStages).Body),
        ("documentsOf", UpkeepCode.Js($"key => ({UpkeepCode.Line(SummaryRemake.DocumentsOfKey(summary))})")));

    /// <summary>What taking values off relies on.</summary>
    public IEnumerable<Assumption> Assumed => (TakesOff ? Kept.Values : [])
        .SelectMany(sum => Addends(sum[0]))
        .Select(addend => addend.AsPath())
        .OfType<string>()
        .Distinct()
        .Select(path => Assumptions.NoDouble(summary.Stored(path)));

    /// <summary>The index that finds the documents behind a row, whenever that is made again or repaired.</summary>
    public IEnumerable<IndexSpec> Indexes =>
        CollectionEdits.IndexOn(Source, summary.SourceKeys.Select(key => key.Field!));

    private string Source => summary.Source.Name;

    private BsonDocument Kept => summary.Measures.Kept;

    private bool TakesOff => Kept.Values.All(each => KindOf(each) == "$sum" && Addends(each[0]).All(IsExact));

    public bool Extend(SourceWrite write)
    {
        if (!write.Affects(Source, summary.Reads))
        {
            return true;
        }

        if (write.Touched() is not { } touched)
        {
            return false;
        }

        if (!write.Inserts && !TakesOff)
        {
            SummaryRemake.Extend(write, touched, summary);
            return true;
        }

        // Adding comes first, so that a row which stays is never deleted and made again.
        if (!write.DeletesAll)
        {
            var added = write.Keep(write.After, "added", Name, UpkeepCode.Aggregate(Source, touched, summary.Stages));
            write.After.Add(UpkeepCode.Block($"for (const row of {added})", AddRow()));
        }

        if (!write.Inserts)
        {
            TakeOff(write, touched);
        }

        return true;
    }

    private static string KindOf(BsonValue accumulator) => accumulator.AsBsonDocument.FirstName();

    /// <summary>The values in a summed expression, as far as its operators keep whole numbers whole.</summary>
    private static IEnumerable<BsonValue> Addends(BsonValue value) => value switch
    {
        BsonDocument { ElementCount: 1 } call => (call.FirstName(), call[0]) switch
        {
            ("$cond", BsonArray and [_, var yes, var no]) => [.. Addends(yes), .. Addends(no)],
            ("$cond", BsonDocument branches) =>
                branches.Where(each => each.Name != "if").SelectMany(each => Addends(each.Value)),
            ("$add" or "$subtract" or "$multiply" or "$ifNull", BsonArray operands) => operands.SelectMany(Addends),
            _ => [value],
        },
        _ => [value],
    };

    /// <summary>A stored figure put together with that of <c>row</c>. The stored one is missing in a new row.</summary>
    private static BsonValue Combined(BsonElement field)
    {
        var (kind, stored) = (KindOf(field.Value), "$" + field.Name);
        var added = Doc("$literal", UpkeepCode.Js("row", field.Name));
        if (kind is not ("$top" or "$bottom"))
        {
            return Call(kind, stored, added);
        }

        var output = field.Value[0]["output"].AsBsonDocument;
        var sortBy = Doc(field.Value[0]["sortBy"].AsBsonDocument.Select(key =>
            (output.First(kept => kept.Value == "$" + key.Name).Name, key.Value)));
        var both = new BsonArray { Call("$ifNull", stored, added), added };
        return Doc(kind == "$top" ? "$first" : "$last", Doc("$sortArray", Doc(("input", both), ("sortBy", sortBy))));
    }

    private bool IsExact(BsonValue term) => term is BsonInt32 or BsonInt64
        || (term.AsPath() is { } path
            && input.GeneratorOf(summary.Source, path) is WholeSpec or FractionSpec { IsDecimal: true });

    /// <summary>It upserts also to take off, so that it conflicts with a repair that is making the row.</summary>
    private string AddRow()
    {
        BsonValue change = Kept.Values.All(each => KindOf(each) == "$sum")
            ? Doc("$inc", Doc(Kept.Names.Select(name => (name, UpkeepCode.Js("row", name)))))
            : new BsonArray { Doc("$set", Doc(Kept.Select(field => (field.Name, Combined(field))))) };
        return UpkeepCode.Upsert(Name, UpkeepCode.Js("row._id"), change);
    }

    /// <summary>The server negates the figures, as JavaScript would round a long or a decimal.</summary>
    private void TakeOff(SourceWrite write, BsonValue touched)
    {
        static BsonValue Negated(string name) => Call("$multiply", "$" + name, -1);

        var negated = new Stage("$set", Doc(Kept.Names.Select(name => (name, Negated(name)))));
        var removed = write.Keep(
            write.Before, "removed", Name, UpkeepCode.Aggregate(Source, touched, [.. summary.Stages, negated]));
        var ifEmpty = Doc(("_id", UpkeepCode.Js("row._id")), (count, 0));
        write.After.Add(UpkeepCode.Block(
            $"for (const row of {removed})",
            AddRow(),
            UpkeepCode.Text(new MongoCommand(CommandKind.DeleteOne, Name) { Filter = ifEmpty })));
    }
}
