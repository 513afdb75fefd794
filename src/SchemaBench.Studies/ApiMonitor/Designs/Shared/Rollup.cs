using MongoDB.Bson;
using MongoDB.Bson.Serialization.Attributes;
using MongoDB.Driver;

namespace SchemaBench.Studies.ApiMonitor.Designs;

/// <summary>The sums of one API's metrics over a year, a month or a day.</summary>
internal sealed record Rollup(
    string Id,
    [property: BsonElement("appname")] string Appname,
    [property: BsonElement("region")] string Region,
    [property: BsonElement("type")] string Type,
    [property: BsonElement("dateTag")] string DateTag,
    [property: BsonElement("transactionVolume")] long TransactionVolume,
    [property: BsonElement("errorCount")] long ErrorCount,
    [property: BsonElement("successCount")] long SuccessCount,
    [property: BsonElement("metricsCount")] int MetricsCount)
{
    /// <summary>The rollups of some metrics of one API.</summary>
    public static IEnumerable<Rollup> Of(IEnumerable<Metric> metrics) => metrics
        .GroupBy(metric => metric.CreationDate.Date)
        .SelectMany(day => OfDay([.. day]))
        .GroupBy(part => part.Id, (_, parts) => parts.Aggregate((sum, part) => sum.Plus(part)));

    /// <summary>What one API's metrics of one day add to the rollups of that year, month and day.</summary>
    public static IEnumerable<Rollup> OfDay(params Metric[] metrics)
    {
        var first = metrics[0];
        Rollup Part(string type, string tag) => new(
            $"{first.Appname}#{tag}",
            first.Appname,
            first.Region,
            type,
            tag,
            metrics.Sum(metric => (long)metric.TransactionVolume),
            metrics.Sum(metric => (long)metric.ErrorCount),
            metrics.Sum(metric => (long)metric.SuccessCount),
            metrics.Length);
        return
        [
            Part("year_precalc", RollupCover.Tag(first.Year)),
            Part("month_precalc", RollupCover.Tag(first.Year, first.MonthOfYear)),
            Part("dom_precalc", RollupCover.Tag(first.Year, first.MonthOfYear, first.DayOfMonth)),
        ];
    }

    /// <summary>Adds these sums to the stored rollup, or starts it.</summary>
    public UpdateOneModel<BsonDocument> ToUpsert()
    {
        var update = new BsonDocument
        {
            ["$setOnInsert"] = new BsonDocument
            {
                ["appname"] = Appname,
                ["region"] = Region,
                ["type"] = Type,
                ["dateTag"] = DateTag,
            },
            ["$inc"] = new BsonDocument
            {
                ["transactionVolume"] = TransactionVolume,
                ["errorCount"] = ErrorCount,
                ["successCount"] = SuccessCount,
                ["metricsCount"] = MetricsCount,
            },
        };
        return new(new BsonDocument("_id", Id), update) { IsUpsert = true };
    }

    private Rollup Plus(Rollup other) => this with
    {
        TransactionVolume = TransactionVolume + other.TransactionVolume,
        ErrorCount = ErrorCount + other.ErrorCount,
        SuccessCount = SuccessCount + other.SuccessCount,
        MetricsCount = MetricsCount + other.MetricsCount,
    };
}
