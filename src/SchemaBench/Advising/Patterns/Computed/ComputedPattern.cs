using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>
/// The computed pattern: a new collection holds a group's figures for each key, or for each key and day. The query
/// filters and groups those rows as it did the documents, so a request that spans several of them is still right.
/// </summary>
internal static class ComputedPattern
{
    public static IEnumerable<SchemaChange> For(PatternInput input) => input.Command is { } read
        ? GroupSite.In(read, input).Select(site => At(site, input)).OfType<SchemaChange>()
        : [];

    private static SchemaChange? At(GroupSite site, PatternInput input)
    {
        if (input.Ordinary(site.Collection) is not { } source || SplitGroup.Of(site) is not { } split)
        {
            return null;
        }

        var keys = new SummaryKeys(site.Scope, source, split.Group["_id"]);
        var joined = site.ForeignField is null ? null : keys.Plain(site.ForeignField);
        var tests = split.Tests.OrderBy(test => test.IsRange).Select(t => (Test: t, Key: keys.For(t))).ToList();
        var filtered = keys.All.ToList();
        var measures = new SummaryMeasures(split.Order);
        if (tests.Exists(each => each.Key is null)
            || keys.Regrouped() is not { } groupKey
            || !keys.All.TrueForAll(IsWorthKeeping)
            || !split.Group.Where(field => field.Name != "_id").All(field => measures.Add(field.Name, field.Value))
            || !site.Scope.IsFixed(measures.Kept)
            || (measures.SortedBy.Count > 0 && !split.KeepsOrder))
        {
            return null;
        }

        var summary = new Summary(NameOf(source, keys.All, input.Design), source, split.Steps, keys.All, measures);
        var upkeep = new SummaryUpkeep(summary, input);
        var grown = input.Design.WithCollection(summary.Collection);
        if (Assumptions(summary, split, input) is not { } assumptions
            || WriteExtender.Extend(grown, input.Study, upkeep.Extend) is not { } design)
        {
            return null;
        }

        var filter = Terms.Match(Conjuncts.Join(tests.Select(each => each.Test.At(each.Key!.Path))));
        var stages = Terms.Tidy([filter, .. measures.Regroup(groupKey), .. split.Rest]);
        var read = Code(site.Replace(summary.Name, new(stages), joined?.Path), input, design);
        var change = new SchemaChange(
            design.With(input.Read.Name, read),
            ReasonFor(summary, keys.NeedsWholeDays),
            [.. assumptions, .. upkeep.Assumptions],
            [Terms.Aggregate(source.Name, [.. summary.Stages, new("$out", summary.Name)])],
            [new(summary.Name)],
            upkeep.Sentence);
        var forRead = CollectionEdits.IndexOn(summary.Name, filtered.Select(key => key.Path));
        return change.Needing([.. forRead, .. upkeep.Indexes()]);
    }

    /// <summary>A summary by id has a row for each document, and an expression knows no array positions.</summary>
    private static bool IsWorthKeeping(SummaryKey key) => key.Field is null
        || (Dotted.Head(key.Field) != "_id" && !key.Field.Split('.').Any(step => step.All(char.IsAsciiDigit)));

    /// <summary>Null where no assumption would make the summary right.</summary>
    private static List<Assumption>? Assumptions(Summary summary, SplitGroup split, PatternInput input)
    {
        var about = new CopyAssumptions(summary.Source.Name, summary.Steps);
        var fields = summary.Keys.Where(part => !part.IsDay).Select(part => part.Field).OfType<string>().ToList();

        // An index takes one array at most, and filters and expressions disagree on a path that leads through one.
        var array = fields.Find(field => input.GeneratorOf(summary.Source, field) is ArraySpec)
            ?? fields.FirstOrDefault();
        var parents = fields.Where(field => field.Contains('.')).Select(field => field[..field.LastIndexOf('.')]);
        var times = summary.Keys.Where(part => part.IsDay).Select(part => part.Field!).ToList();
        var single = fields.Where(field => field != array).Concat(parents).Concat(summary.Measures.SortedBy);
        List<Assumption> all = [.. about.NoArrays(single.Except(times)), .. times.Select(about.OnlyDates)];

        // A group by one field takes a missing value for null. One by several doesn't, and nor does $expr.
        var key = split.Group["_id"];
        var tellsMissing = split.Tests.Exists(test => test.Written.Field is null)
            || key.Children().Any(part => part is BsonDocument inner && inner.FirstName() is not ['$', ..])
            || key is BsonDocument { ElementCount: > 1 };
        return summary.Keys is [{ IsDay: false } only] && tellsMissing
            ? only.Field is null ? null : [.. all, about.Present(only.Field)]
            : all;
    }

    /// <summary>A count is a number, also where there is nothing to count and a group gives no row.</summary>
    private static OperationCode Code(MongoCommand read, PatternInput input, DesignSpec design) =>
        input.Command!.Kind == CommandKind.Count
            ? UpkeepCode.Read($"{read}.toArray()[0]?.{GroupSite.Count} ?? 0", input.Read, design)
            : new([read]);

    private static string NameOf(CollectionSpec source, List<SummaryKey> keys, DesignSpec design)
    {
        var by = string.Join("And", keys.Select(key => NewNames.Capital(key.Name)));
        return UniqueNames.Free(
            keys.Count == 0 ? $"{source.Name}Totals" : $"{source.Name}By{by}",
            name => design.Collections.Any(collection => collection.Name == name));
    }

    private static string ReasonFor(Summary summary, bool needsWholeDays)
    {
        var each = summary.Keys.Count == 0 ? "" : $" for each {NewNames.List(summary.Keys.Select(key => key.Name))}";
        var days = needsWholeDays ? " It can only be asked for whole days in UTC, as the study's requests do." : "";
        return $"The new collection {summary.Name} keeps the query's figures ready{each}, so that it reads those "
            + $"and not every document of {summary.Source.Name} behind them.{days}";
    }
}
