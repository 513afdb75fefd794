using MongoDB.Bson;

namespace SchemaBench.Studies.Portfolio.Designs;

/// <summary>Covers a period with the fewest rollups: whole quarters (Q), then months (M), then days (D).</summary>
internal static class RollupCover
{
    /// <summary>The rollups' types and the days that each spans, in time order.</summary>
    public static IEnumerable<(string Type, DateRange Span)> Of(DateRange period)
    {
        for (var day = period.Start; day < period.End;)
        {
            var (type, end) =
                day.Day == 1 && day.Month % 3 == 1 && day.AddMonths(3) <= period.End ? ("Q", day.AddMonths(3))
                : day.Day == 1 && day.AddMonths(1) <= period.End ? ("M", day.AddMonths(1))
                : ("D", day.AddDays(1));
            yield return (type, new DateRange(day, end));
            day = end;
        }
    }

    /// <summary>The branches of an <c>$or</c> that matches exactly those rollups.</summary>
    public static BsonArray Filter(DateRange period) => new(
        Of(period).GroupBy(rollup => rollup.Type).Select(rollups => new BsonDocument
        {
            ["_id.type"] = rollups.Key,
            ["_id.time"] = new BsonDocument("$in", new BsonArray(rollups.Select(rollup => rollup.Span.StartUtc))),
        }));
}
