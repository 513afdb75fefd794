using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>
/// Before: match, group.  After: match and group the rows of a new collection, which holds the group's figures for
/// each value that requests filter or group by, or for each day.
/// Sound if each document reaches its group whatever the others are, each figure can be put together from those of
/// parts, and every filter keeps or drops a row of the summary as a whole.
/// </summary>
internal sealed class ComputedSummary : ISchemaPattern
{
    public string Id => "computed-summary";

    public IEnumerable<SchemaChange> Changes(PatternInput input) =>
        GroupSite.In(input).Select(site => At(site, input)).OfType<SchemaChange>();

    private static SchemaChange? At(GroupSite site, PatternInput input)
    {
        if (input.Collection(site.Collection) is not { } source
            || SplitGroup.Of(site) is not { } split
            || SummaryKeys.Of(site, split, source) is not { } keys
            || SummaryMeasures.Of(split, site.Scope) is not { } measures)
        {
            return null;
        }

        var fields = keys.All.Select(key => key.Field).OfType<string>().ToList();
        if (fields.Find(field => field.IsWithin("_id")) is { } id)
        {
            return input.Decline($"a summary by {id} would have about a row for each document of {source.Name}");
        }

        if (fields.Find(Dotted.HasNumber) is { } position)
        {
            return input.Decline($"{position} may be a place in an array, which a group's key can't name");
        }

        if (split.ExactPaths.Any() && keys.All is [{ Field: null } computed])
        {
            return input.Decline($"a summary by {computed.Name} alone would take a missing value for null");
        }

        var name = NameOf(source, keys.All, measures, input.Design);
        var summary = new Summary(name, source, split.Steps, keys.All, measures);
        if (summary.SourceKeys.Count == 0)
        {
            return input.Decline(
                $"no field of {source.Name} tells which row a document belongs to, so a summary couldn't be filled or "
                + "repaired a part at a time");
        }

        var upkeep = new SummaryUpkeep(summary, input);
        var grown = input.Design.WithCollection(summary.Collection);
        if (WriteExtender.Extend(grown, upkeep, input) is not { } design)
        {
            return null;
        }

        Stage[] stages = [.. Filters.Match(keys.Filter), .. measures.Regroup(keys.GroupKey), .. split.Rest];
        var read = input.Finished(site.Replace(name, new(stages), keys.ForeignField));
        var change = new SchemaChange(
            design.With(input.Read.Name, Code(read, input, design)),
            $"The new collection {name} keeps the query's figures ready for each "
            + $"{NewNames.List(keys.All.Select(key => key.Name))}, so that it reads those and not every document of "
            + $"{source.Name} behind them.",
            [.. AssumptionsOf(summary, split, input), .. upkeep.Assumed],
            [upkeep])
        {
            Limits = [.. keys.All.Where(key => key.IsDay && keys.NeedsWholeDays).Select(WholeDaysOnly)],
        };
        return change.Needing([.. CollectionEdits.IndexOn(name, keys.Searched), .. upkeep.Indexes]);
    }

    private static string WholeDaysOnly(SummaryKey day) =>
        $"Right only where the range on {day.Field} is of whole days in UTC, not in another time zone.";

    private static List<Assumption> AssumptionsOf(Summary summary, SplitGroup split, PatternInput input)
    {
        var fields = summary.Keys.Where(key => !key.IsDay).Select(key => key.Field).OfType<string>().ToList();
        var times = summary.Keys.Where(key => key.IsDay).Select(key => key.Field!).ToList();

        // An index takes one array at most, and filters and expressions disagree on a path that leads through one.
        var array = summary.UnwoundKey
            ?? fields.Find(field => input.GeneratorOf(summary.Source, field) is ArraySpec)
            ?? fields.FirstOrDefault();
        var scalars = fields.Select(field => field == array ? field.Parent() : field)
            .Concat(summary.Measures.SortedBy)
            .Except([Expressions.WholeDocument, "_id", .. times]);

        var all = scalars.Select(path => Assumptions.NoArray(summary.Stored(path))).ToList();
        all.AddRange(times.Select(path => Assumptions.Typed(summary.Stored(path), "date", orNull: true)));
        all.AddRange(fields.Intersect(split.ExactPaths).Select(path => Assumptions.NeverMissing(summary.Stored(path))));

        // A filter for a null in a list's items passes over an item that is no document.
        var unwound = summary.Steps.Select(step => step.UnwoundPath).OfType<string>();
        all.AddRange(unwound.Where(list => summary.UnwoundKey?.IsBelow(list) == true)
            .Select(list => Assumptions.ListOf(new(summary.Source.Name, list), documents: true, orNull: true)));
        return all;
    }

    /// <summary>A count is a number, also where there is nothing to count and a group gives no row.</summary>
    private static OperationCode Code(MongoCommand read, PatternInput input, DesignSpec design) =>
        input.Command.Kind == CommandKind.Count
            ? UpkeepCode.Read(
                $"{read}.toArray()[0]?.{GroupSite.Count} ?? 0", UpkeepCode.Scope(input.Read.Parameters.Keys, design))
            : new([read]);

    /// <summary>Such as <c>ordersByShop</c>, or <c>ordersCentsByShop</c> if that is taken.</summary>
    private static string NameOf(
        CollectionSpec source, List<SummaryKey> keys, SummaryMeasures measures, DesignSpec design)
    {
        var ending = $"By{NewNames.Joined(keys.Select(key => key.Name))}";
        return NewNames.FirstFree(
            design.HasCollection,
            source.Name + ending,
            source.Name + NewNames.Joined(measures.Kept.Names.Take(2)) + ending);
    }
}
