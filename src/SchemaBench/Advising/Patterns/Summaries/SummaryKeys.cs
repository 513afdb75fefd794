using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>A part of a summary's <c>_id</c>.</summary>
/// <param name="Name">Its field in the <c>_id</c>.</param>
/// <param name="Value">The expression that gives it.</param>
/// <param name="Field">The path whose value or day it is; null for any other expression.</param>
/// <param name="IsDay">Whether it is the day.</param>
internal sealed record SummaryKey(string Name, BsonValue Value, string? Field, bool IsDay)
{
    public string Path => $"_id.{Name}";
}

/// <summary>What a summary must keep apart: what requests filter by, and what the query groups by.</summary>
internal sealed class SummaryKeys(Scope scope, CollectionSpec source, SplitGroup split)
{
    /// <summary>A range over no more values than this leaves few enough rows to be worth keeping.</summary>
    private const int FewValues = 100;

    public List<SummaryKey> All { get; } = [];

    /// <summary>The path in the summary that a join matches; null outside a join, or in one without such.</summary>
    public string? ForeignField { get; private set; }

    /// <summary>The query's tests, on the summary's paths.</summary>
    public List<Predicate> Filter { get; } = [];

    /// <summary>The paths that the join and the filter look at, those of ranges last.</summary>
    public List<string> Searched { get; } = [];

    /// <summary>What the query groups by, worked out from a row of the summary.</summary>
    public BsonValue GroupKey { get; private set; } = BsonNull.Value;

    /// <summary>Whether the summary is only right while requests ask for whole days.</summary>
    public bool NeedsWholeDays { get; private set; }

    /// <summary>Null where it declines.</summary>
    public static SummaryKeys? Of(GroupSite site, SplitGroup split, CollectionSpec source)
    {
        var input = site.Scope.Input;
        var keys = new SummaryKeys(site.Scope, source, split);
        keys.ForeignField = site.ForeignField is null ? null : keys.Plain(site.ForeignField).Path;
        foreach (var test in split.Tests.OrderBy(test => test.Comparison.IsRange))
        {
            if (keys.For(test) is not { } key)
            {
                return input.Decline<SummaryKeys>(keys.IsInWholeDays(test)
                    ? $"it would have to keep the days of {test.Field} apart, and those of another field too"
                    : $"the range on {test.Field} is not known to be over a few values, or over whole days in UTC");
            }

            keys.Filter.Add(test.At(key.Path));
        }

        keys.Searched.AddRange(keys.All.Select(key => key.Path));
        if (keys.Regrouped(split.Key, name: null) is not { } groupKey)
        {
            return input.Decline<SummaryKeys>($"the group's key depends on {site.Scope.VaryingPart(split.Key)}");
        }

        keys.GroupKey = groupKey;
        return keys;
    }

    /// <summary>The key that a test can look at in place of its field; null if there is none.</summary>
    private SummaryKey? For(KeyTest test)
    {
        var generator = scope.Input.GeneratorOf(source, test.Field);
        var hasFewValues = WholeDays.Gives(generator)
            || generator is OneOfSpec
            || (generator is WholeSpec numbers && (double)numbers.Max - numbers.Min < FewValues);
        var keptAnyway = All.Select(key => key.Value).Concat(split.Group.GroupKeys);
        if (!test.Comparison.IsRange || hasFewValues || keptAnyway.Contains("$" + test.Field))
        {
            return Plain(test.Field);
        }

        NeedsWholeDays = true;
        return IsInWholeDays(test) ? Day(test.Field) : null;
    }

    private bool IsInWholeDays(KeyTest test) =>
        WholeDays.Bounds(test.Comparison.Operator, test.Comparison.Value, scope);

    /// <summary>A part of the group's key, worked out from the summary's; null if it can't be.</summary>
    private BsonValue? Regrouped(BsonValue part, string? name)
    {
        if (!Expressions.Paths(part).Any())
        {
            return part;
        }

        if (part.AsPath() is { } field)
        {
            return "$" + Plain(field).Path;
        }

        if (WholeDays.PathIn(part) is { } time && Day(time) is { } day)
        {
            return part == day.Value ? "$" + day.Path : WholeDays.At(part.AsBsonDocument, day.Path);
        }

        if (part is BsonDocument parts && parts.IsObject())
        {
            var regrouped = parts.Select(each => Regrouped(each.Value, each.Name)).OfType<BsonValue>().ToList();
            return regrouped.Count == parts.ElementCount ? Expressions.Doc(parts.Names.Zip(regrouped)) : null;
        }

        if (scope.VaryingPart(part) is not null)
        {
            return null;
        }

        // Such as atHour for { $hour: "$at" }.
        var described = $"{Expressions.Paths(part).First()}.{part.AsCall().Name}";
        return "$" + Add(part, null, isDay: false, name ?? described, described).Path;
    }

    private SummaryKey Plain(string field) => Add("$" + field, field, isDay: false, field, $"{field}.value");

    /// <summary>Null if the days of another field are kept apart already.</summary>
    private SummaryKey? Day(string field) => All.Exists(key => key.IsDay && key.Field != field)
        ? null
        : Add(WholeDays.Of(field), field, isDay: true, "day", $"{field}.day");

    private SummaryKey Add(BsonValue value, string? field, bool isDay, params string[] names)
    {
        if (!All.Exists(key => key.Value == value))
        {
            var taken = All.ConvertAll(key => key.Name);
            All.Add(new(NewNames.FirstFree(taken.Contains, [.. names.Select(NewNames.Word)]), value, field, isDay));
        }

        return All.First(key => key.Value == value);
    }
}
