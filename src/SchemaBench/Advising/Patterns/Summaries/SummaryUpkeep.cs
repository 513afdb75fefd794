using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Queries.Expressions;

namespace SchemaBench.Advising;

/// <summary>
/// Keeps a summary true. New documents are added to their rows. Changed and deleted ones are taken off where that
/// is exact, and otherwise their rows are made again: a deleted maximum says nothing of the next one.
/// </summary>
internal sealed class SummaryUpkeep(Summary summary, PatternInput input)
{
    /// <summary>The field that tells when a row has become empty, once a write takes documents off.</summary>
    private readonly string? count =
        summary.Measures.Kept.Values.All(each => IsExact(each.AsBsonDocument.GetValue("$sum", null), summary, input))
            ? summary.Measures.RowCount()
            : null;

    private bool takesOff;
    private bool remakes;

    /// <summary>What the writes that it has extended rely on.</summary>
    public IEnumerable<Assumption> Assumed => (takesOff ? Kept.Values : [])
        .SelectMany(sum => Addends(sum[0]))
        .Select(addend => addend.AsPath())
        .OfType<string>()
        .Distinct()
        .Select(path => Assumptions.NoDouble(summary.Stored(path)));

    public string Sentence =>
        $"Every write to {Source} must keep {summary.Name} true, in one transaction if writes may fail or overlap: "
        + "an insert adds to its row, and a change or a delete "
        + (count is null ? "has its rows made again." : "takes the old values off, and removes empty rows.");

    private string Source => summary.Source.Name;

    private BsonDocument Kept => summary.Measures.Kept;

    public bool Extend(SourceWrite write)
    {
        if (!write.Affects(Source, summary.Reads))
        {
            return true;
        }

        if (count is null && !write.Inserts)
        {
            remakes = true;
            return SummaryRemake.Extend(write, summary);
        }

        if (SummaryIncrement.For(write, summary) is { } upsert)
        {
            return write.Then(upsert);
        }

        if (write.Touched() is not { } touched)
        {
            return false;
        }

        var deletesAll = write.Command.Kind == CommandKind.DeleteMany
            || (write.Deletes && touched == write.Command.Filter && write.Pinned("_id") is not null);
        if (!deletesAll)
        {
            write.Then(Merge(touched, Added));
        }

        if (!write.Inserts)
        {
            takesOff = true;
            write.Before.Add(UpkeepCode.Text(Merge(touched, field => Both("$subtract", field.Name))));
            write.Then(new(CommandKind.DeleteMany, summary.Name) { Filter = Doc(count!, 0) });
        }

        return true;
    }

    /// <summary>The indexes that the writes which it has extended need, on the summary and on its source.</summary>
    public List<IndexSpec> Indexes()
    {
        var indexes = new List<IndexSpec>();
        if (remakes)
        {
            var keys = summary.SourceKeys.OrderBy(key => key.IsDay).ToList();
            indexes.AddRange(CollectionEdits.IndexOn(summary.Name, keys.Select(key => key.Path)));
            indexes.AddRange(CollectionEdits.IndexOn(Source, keys.Select(key => key.Field!)));
        }

        if (takesOff)
        {
            indexes.Add(IndexSpec.On(summary.Name, Doc(count!, 1), partial: Doc(count!, 0)));
        }

        return indexes;
    }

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

    private static bool IsExact(BsonValue? summed, Summary summary, PatternInput input) =>
        summed is not null && Addends(summed).All(term => term is BsonInt32 or BsonInt64
            || (term.AsPath() is { } path
                && input.GeneratorOf(summary.Source, path) is WholeSpec or FractionSpec { IsDecimal: true }));

    private static BsonDocument Both(string name, string field) => Call(name, $"${field}", $"$$new.{field}");

    private static BsonValue Added(BsonElement field)
    {
        var (kind, argument) = (field.Value.AsBsonDocument.FirstName(), field.Value[0]);
        if (kind is not ("$top" or "$bottom"))
        {
            return Both(kind == "$sum" ? "$add" : kind, field.Name);
        }

        var output = argument["output"].AsBsonDocument;
        var sortBy = Doc(argument["sortBy"].AsBsonDocument.Select(key =>
            (output.First(kept => kept.Value == "$" + key.Name).Name, key.Value)));
        var sorted = Doc(("$sortArray", Both("input", field.Name).Add("sortBy", sortBy)));
        return Doc((kind == "$top" ? "$first" : "$last", sorted));
    }

    private MongoCommand Merge(BsonValue filter, Func<BsonElement, BsonValue> combine)
    {
        var set = Doc(("$set", Doc(Kept.Select(field => (field.Name, combine(field))))));
        var merge = new Stage("$merge", Doc(("into", summary.Name), ("whenMatched", new BsonArray { set })));
        return UpkeepCode.Aggregate(Source, filter, [.. summary.Stages, merge]);
    }
}
