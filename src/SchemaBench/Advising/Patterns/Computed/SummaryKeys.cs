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

/// <summary>Collects what a summary must keep apart: what requests filter by, and what the query groups by.</summary>
internal sealed class SummaryKeys(GroupScope scope, CollectionSpec source, BsonValue groupKey)
{
    /// <summary>A range over no more values than this leaves few enough rows to be worth keeping.</summary>
    private const int FewValues = 100;

    public List<SummaryKey> All { get; } = [];

    /// <summary>Whether the summary is only right while requests ask for whole days.</summary>
    public bool NeedsWholeDays { get; private set; }

    public SummaryKey Plain(string field) => Add(NewNames.Word(field), "$" + field, field, isDay: false);

    /// <summary>The key that a test can look at in place of its field; null if there is none.</summary>
    public SummaryKey? For(KeyTest test)
    {
        var generator = scope.Input.GeneratorOf(source, test.Field);
        var hasFewValues = WholeDays.Gives(generator)
            || generator is OneOfSpec
            || (generator is WholeSpec numbers && (double)numbers.Max - numbers.Min < FewValues);
        var kept = All.Select(key => key.Value).Concat(groupKey.Children()).Append(groupKey);
        if (!test.IsRange || hasFewValues || kept.Contains("$" + test.Field))
        {
            return Plain(test.Field);
        }

        NeedsWholeDays = true;
        return WholeDays.Bounds(test.Comparison, test.Other, scope) ? Day(test.Field) : null;
    }

    /// <summary>The group's key, worked out from the summary's; null if it can't be.</summary>
    public BsonValue? Regrouped() => Regrouped(groupKey, "key");

    private BsonValue? Regrouped(BsonValue part, string name)
    {
        if (!Expressions.Paths(part).Any())
        {
            return part;
        }

        if (FieldUse.PathOf(part) is { } field)
        {
            return "$" + Plain(field).Path;
        }

        if (WholeDays.PathIn(part) is { } time && Day(time) is { } day)
        {
            return part == day.Value ? "$" + day.Path : WholeDays.At(part.AsBsonDocument, day.Path);
        }

        if (part is BsonDocument parts && !parts.FirstName().StartsWith('$'))
        {
            var each = parts.Select(one => (one.Name, Value: Regrouped(one.Value, one.Name))).ToList();
            return each.Exists(one => one.Value is null) ? null : Terms.Doc(each.Select(one => (one.Name, one.Value!)));
        }

        return scope.IsFixed(part) ? "$" + Add(NewNames.Word(name), part, null, isDay: false).Path : null;
    }

    /// <summary>Null if the days of another field are kept apart already.</summary>
    private SummaryKey? Day(string field) => All.Exists(key => key.IsDay && key.Field != field)
        ? null
        : Add("day", WholeDays.Of(field), field, isDay: true);

    private SummaryKey Add(string name, BsonValue value, string? field, bool isDay)
    {
        if (!All.Exists(key => key.Value == value))
        {
            All.Add(new(UniqueNames.Free(name, each => All.Exists(key => key.Name == each)), value, field, isDay));
        }

        return All.First(key => key.Value == value);
    }
}
