using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.FileStudies;

/// <summary>
/// Aims a read at what a write touched. Random requests would seldom meet a stale copy, so this goes from the write's
/// keys to the records that hold them, and on to the values that the read is asked by.
/// </summary>
internal sealed class AfterWriteAims(RequestAimer write, RequestAimer read)
{
    private const int MostRecords = 12;

    /// <summary>The most telling first.</summary>
    public IEnumerable<BsonDocument> For(BsonDocument request)
    {
        var written = Written(request);
        var touched = write.Parameters
            .Where(parameter => parameter.Role != ParameterRole.Stored || parameter.Spec.Innermost is RefSpec)
            .SelectMany(parameter => parameter.Fields.Select(field => Holders(parameter, field, request)))
            .InTurns()
            .Take(MostRecords);

        // A record is looked for where the write should have put it, and where it was.
        var aims = touched.Select((record, turn) => read.At(record, turn, isWide: turn % 3 == 2)).OfType<BsonDocument>()
            .SelectMany(aim => (BsonDocument[])[aim, new BsonDocument(written.Elements).Merge(aim)]);
        return aims.Prepend(new BsonDocument(written.Elements).Merge(read.Widest())).Distinct();
    }

    private IEnumerable<SourceRecord> Holders(ParameterMap parameter, SourceField field, BsonDocument request)
    {
        var values = FieldPath.Values(request[parameter.Name], default).ToList();
        var numbers = values.SelectMany(value => field.Holders[value]).ToList();
        if (parameter.Widest is not null && values is [var bound])
        {
            // A write on a range: the records nearest to its bound, on both sides.
            var above = field.Holders.Where(key => key.Key.CompareTo(bound) > 0).MinBy(key => key.Key);
            var below = field.Holders.Where(key => key.Key.CompareTo(bound) < 0).MaxBy(key => key.Key);
            numbers.AddRange(new[] { above, below }.SelectMany(key => key?.Take(1) ?? []));
        }

        // Those that match the write's other keys too are the ones that it is sure to have met.
        bool MatchesOthers(int number) => write.Parameters.Where(other => other.Role == ParameterRole.Key).All(other =>
            other.Fields.Where(own => own.Path.Set == field.Path.Set).ToList() is var fields
            && (fields.Count == 0 || fields.Exists(own => own.ValuesOf(number).Contains(request[other.Name]))));

        return numbers.Spread().Take(1000).OrderBy(number => !MatchesOthers(number))
            .Select(number => new SourceRecord(field.Path.Set, number));
    }

    /// <summary>The write's values, for the read's parameters of the same name or on the same fields.</summary>
    private BsonDocument Written(BsonDocument request)
    {
        var aim = new BsonDocument();
        foreach (var parameter in read.Parameters)
        {
            var value = write.Parameters
                .Where(other => other.Name == parameter.Name || MeetsSameField(other, parameter))
                .OrderBy(other => other.Name != parameter.Name)
                .SelectMany(other => FieldPath.Values(request[other.Name], default))
                .Select(held => IsDrawable(parameter, held) ? held : parameter.Selecting(held))
                .FirstOrDefault(found => found is not null);
            aim.Add(parameter.Name, value, value is not null);
        }

        return aim;
    }

    /// <summary>A text that is only drawn has no fields, but may be stored in one that is searched by prefix.</summary>
    private static bool MeetsSameField(ParameterMap written, ParameterMap asked) =>
        written.Fields.Intersect(asked.Fields).Any()
        || (asked.IsPrefix && asked.Fields.Any(field => written.Paths.Contains(field.Path.Path)));

    /// <summary>A ref draws what the data holds, and after the write it holds this.</summary>
    private static bool IsDrawable(ParameterMap parameter, BsonValue written) =>
        parameter is { Widest: null, IsPrefix: false }
        && parameter.Spec.Innermost is RefSpec or FakeSpec or HexSpec or UuidSpec or ObjectIdSpec
        && (parameter.Range is null || SameValue.AreComparable(written, parameter.Range.Highest));
}
