using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.FileStudies;

/// <summary>
/// Where designs go wrong, the most telling first: telling values, exact boundaries, odd records and then ordinary
/// ones, in turns. It is the same on every run, and holds only values that the parameters allow.
/// </summary>
internal sealed class EdgeAims(RequestAimer aimer)
{
    private const int FewValues = 64;
    private const int MostRecordsTried = 2000;
    private const int SampledDraws = 1000;
    private const int PrefixKindsToATurn = 2;

    private BsonDocument? busiest;

    public IEnumerable<BsonDocument> All()
    {
        var ranged = aimer.Parameters.Where(parameter => parameter.Range is not null).ToList();
        var sets = ranged.SelectMany(parameter => parameter.Fields).Select(field => field.Path.Set).Distinct().ToList();
        IEnumerable<BsonDocument>[][] kinds =
        [
            [[aimer.Widest()], .. ranged.Select(AtValues), .. sets.Select(BusiestTogether), OddDraws()],
            [.. ranged.Select(AtThresholds)],
            .. ranged.SelectMany(AtPrefixes).Chunk(PrefixKindsToATurn),
            [.. ranged.SelectMany(parameter => parameter.Fields.Select(field => AtBoundaries(parameter, field)))],
            [.. ranged.SelectMany(parameter => parameter.Fields.Select(field => OddAtBoundaries(parameter, field)))],
            [.. ranged.SelectMany(parameter => parameter.Fields.SelectMany(field => AtShifted(parameter, field)))],
            [.. aimer.Survey.Oddities.Select(records => AtRecords(records.Spread()))],
            [.. sets.Select(set => AtRecords(aimer.Survey.SpreadOver(set)))],
        ];
        var seen = new HashSet<BsonDocument>();
        return kinds.Select(kind => kind.Select(aims => aims.Where(seen.Add)).InTurns()).InTurns();
    }

    /// <summary>The first day of each month in the range and its eve, or where it has none, of each day.</summary>
    private static IEnumerable<BsonValue> CalendarEdges(ValueRange range)
    {
        if (range is not
            { Lowest: BsonDateTime { IsValidDateTime: true } from, Highest: BsonDateTime { IsValidDateTime: true } to })
        {
            return [];
        }

        var (first, last) = (from.ToUniversalTime().Date, to.ToUniversalTime());
        var days = Enumerable.Range(0, (int)(last - first).TotalDays + 1).Select(n => first.AddDays(n)).ToList();
        IEnumerable<DateTime>[] edges =
        [
            days.FindAll(day => day.DayOfYear == 1 || day is { Month: 2, Day: 29 }).Spread().Take(4),
            days.FindAll(day => day.Day == 1).Spread().Take(12),
            days.Spread().Take(4),
        ];
        return edges.InTurns().SelectMany(day => Around(range, day));
    }

    private static BsonValue[] Around(ValueRange range, BsonValue value) =>
        range.Spans(value) && range.Floor(value) is var at ? [range[at], range[at - 1], range[at + 1]] : [];

    /// <summary>The most frequent keys, the rarest, and allowed ones that the field never holds.</summary>
    private static IEnumerable<BsonValue> Keys(ParameterMap parameter, SourceField field)
    {
        var range = parameter.Range!;
        var byCount = field.Holders
            .GroupBy(key => parameter.Selecting(key.Key), key => key.Count())
            .Where(same => same.Key is not null)
            .OrderByDescending(same => same.Sum())
            .Select(same => same.Key!)
            .ToList();
        var absent = range.All().Take(100_000).Where(value => !field.Holders.Contains(value));
        return new[] { byCount.Take(5), absent.Take(3), byCount.TakeLast(3).Reverse() }.InTurns();
    }

    private static BsonDocument With(BsonDocument aim, ParameterMap parameter, BsonValue value) =>
        new BsonDocument(aim.Elements).Set(parameter.Name, value);

    private IEnumerable<BsonDocument> AtValues(ParameterMap parameter)
    {
        var range = parameter.Range!;
        IEnumerable<BsonValue>[] kinds =
        [
            .. parameter.Fields.Select(field => Keys(parameter, field)),
            [range.Lowest, range.Highest, range[1], range[range.Count - 2]],
            parameter.MayBeNull ? [BsonNull.Value] : [],
            range.Count <= FewValues ? range.All() : [],
            CalendarEdges(range),
            range.IsStretch ? aimer.Survey.Constants.SelectMany(constant => Around(range, constant)) : [],
        ];
        return kinds.InTurns().Distinct().SelectMany(value =>
        {
            // The other keys are those of a record that holds this value, so that the request finds something.
            var holders = parameter.Fields.SelectMany(field =>
                field.Holders[value].Take(20).Select(number => new SourceRecord(field.Path.Set, number)));
            var aim = holders.Select(record => aimer.At(record, 0, isWide: true)).FirstOrDefault(a => a is not null);
            return (BsonDocument[])[With(aim ?? Busiest(), parameter, value), With(Busiest(), parameter, value)];
        });
    }

    private IEnumerable<BsonDocument> AtThresholds(ParameterMap parameter) => parameter.Thresholds
        .SelectMany(constant => Around(parameter.Range!, constant))
        .Select(value => With(Busiest(), parameter, value));

    private IEnumerable<IEnumerable<BsonDocument>> AtPrefixes(ParameterMap parameter) =>
        from field in parameter.Prefixes?.Fields ?? []
        from kind in parameter.Prefixes!.Telling(field)
        select
            from telling in kind.Take(MostRecordsTried)
            let aim = aimer.At(telling.Record, 0, isWide: true, except: parameter)
            where aim is not null
            select With(aim, parameter, telling.Value);

    /// <summary>Each parameter at what selects most.</summary>
    private BsonDocument Busiest() => busiest ??= aimer.Widest().Merge(new BsonDocument(
        from parameter in aimer.Parameters
        from key in parameter.Fields.Take(1).SelectMany(field => Keys(parameter, field)).Take(1)
        where parameter.Role == ParameterRole.Key
        select new BsonElement(parameter.Name, key)));

    /// <summary>The combinations of keys that most records of a set share, as in its fullest buckets.</summary>
    private IEnumerable<BsonDocument> BusiestTogether(string set) =>
        aimer.Parameters.Count(parameter => parameter is { Role: ParameterRole.Key, Fields.Count: > 0 }) < 2
            ? []
            : aimer.Survey.SpreadOver(set).Take(20_000)
                .Select(record => aimer.At(record, 0, isWide: true))
                .OfType<BsonDocument>()
                .CountBy(aim => aim)
                .OrderByDescending(count => count.Value)
                .Select(count => count.Key)
                .Take(5);

    /// <summary>A bound exactly on a record's value, and for some, on either side of it.</summary>
    private IEnumerable<BsonDocument> AtBoundaries(ParameterMap parameter, SourceField field)
    {
        var range = parameter.Range!;
        var isOrdered = parameter.Widest is not null || (range.IsStretch && parameter.Role != ParameterRole.Stored);
        var held = isOrdered ? field.Holders.Where(key => range.Allows(key.Key)).OrderBy(key => key.Key).ToList() : [];
        var turns = held.Spread().Take(MostRecordsTried)
            .Select(key => key.ToList().Spread().Take(50).Select(number => (key.Key, Number: number)))
            .InTurns();
        return from turn in turns.Take(MostRecordsTried).Index()
               let aim = aimer.At(new(field.Path.Set, turn.Item.Number), turn.Index, isWide: turn.Index % 4 == 3)
               where aim is not null
               from value in Around(range, turn.Item.Key).Take(turn.Index % 8 == 2 ? 3 : 1)
               select With(aim, parameter, value);
    }

    /// <summary>The same for odd records, which a design may keep somewhere else, behind another condition.</summary>
    private IEnumerable<BsonDocument> OddAtBoundaries(ParameterMap parameter, SourceField field) =>
        from turn in aimer.Survey.Oddities
            .Where(records => parameter.Widest is not null && records[0].Set == field.Path.Set)
            .Select(records => records.SelectMany(record =>
                field.ValuesOf(record.Number).Where(parameter.Range!.Allows).Select(value => (record, value))))
            .InTurns()
        let aim = aimer.At(turn.record, 0, isWide: false)
        where aim is not null
        select With(aim, parameter, turn.value);

    /// <summary>
    /// The same for a boundary that the query computes, such as the end of a week from the parameter.
    /// </summary>
    private IEnumerable<IEnumerable<BsonDocument>> AtShifted(ParameterMap parameter, SourceField field) =>
        parameter.Shifts.Where(_ => parameter.Range!.IsStretch).Select(shift =>
            from held in field.Holders.ToList().Spread()
            let value = shift(held.Key)
            where value is not null && parameter.Range!.Allows(value)
            let aim = aimer.At(new(field.Path.Set, held.First()), 0, isWide: false, except: parameter)
            where aim is not null
            select With(aim, parameter, parameter.Range![parameter.Range.Floor(value)]));

    private IEnumerable<BsonDocument> AtRecords(IEnumerable<SourceRecord> records) =>
        from turn in records.Take(MostRecordsTried).Index()
        from choice in Enumerable.Range(0, turn.Index < 3 ? 2 : 1)
        let aim = aimer.At(turn.Item, turn.Index + choice, isWide: choice == 1 || turn.Index % 4 == 3)
        where aim is not null
        select aim;

    /// <summary>Arrays and objects that are empty, long, or hold repeats and nulls; and the longest texts.</summary>
    private IEnumerable<BsonDocument> OddDraws()
    {
        var names = aimer.Parameters
            .Where(each => each.Spec is ArraySpec or ObjectSpec or FakeSpec && !HasSequence(each.Spec))
            .Select(each => each.Name)
            .ToList();
        var draws = Enumerable.Range(0, names.Count > 0 ? SampledDraws : 0)
            .Select(number => new BsonDocument(aimer.Draw(number).Where(field => names.Contains(field.Name))))
            .ToList();
        var traits = new RecordTraits(aimer.Survey.Constants);
        draws.ForEach(traits.Add);
        var nulls =
            aimer.Parameters.Where(each => each.MayBeNull).Select(each => With(Busiest(), each, BsonNull.Value));
        return nulls.Concat(traits.All.Select(numbers => draws[numbers[^1]].Merge(Busiest())));
    }

    /// <summary>A sequence's values belong to one request each.</summary>
    private static bool HasSequence(GeneratorSpec spec) =>
        spec.Innermost is SequenceSpec || (spec.Innermost as ObjectSpec)?.Fields.Values.Any(HasSequence) == true;
}
