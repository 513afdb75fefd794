using MongoDB.Bson.Serialization.Attributes;

namespace SchemaBench.Studies.Portfolio;

internal sealed record Customer
{
    public required string Id { get; init; }

    [BsonElement("region")]
    public required string Region { get; init; }

    [BsonElement("firstname")]
    public required string Firstname { get; init; }

    [BsonElement("lastname")]
    public required string Lastname { get; init; }

    [BsonElement("portfolio")]
    public required string[] Portfolio { get; init; }
}

/// <summary>A stock's figures over some stretch of time.</summary>
internal record StockActivity
{
    [BsonElement("symbol")]
    public required string Symbol { get; init; }

    [BsonElement("volume")]
    public required long Volume { get; init; }

    [BsonElement("opening")]
    public required double Opening { get; init; }

    [BsonElement("high")]
    public required double High { get; init; }

    [BsonElement("low")]
    public required double Low { get; init; }

    [BsonElement("closing")]
    public required double Closing { get; init; }
}

/// <summary>A stock's figures for one minute.</summary>
internal sealed record Bar : StockActivity
{
    [BsonElement("start")]
    public required DateTime Start { get; init; }

    [BsonElement("end")]
    public required DateTime End { get; init; }
}

/// <summary>
/// A row of the report. A stock without trades in the period is in the portfolio and has no activity.
/// </summary>
internal sealed record CustomerReport
{
    public required string Id { get; init; }

    [BsonElement("firstname")]
    public required string Firstname { get; init; }

    [BsonElement("lastname")]
    public required string Lastname { get; init; }

    [BsonElement("portfolio")]
    public required string[] Portfolio { get; init; }

    [BsonElement("activity")]
    public required StockActivity[] Activity { get; init; }
}
