using System.Text.Json.Serialization;

namespace SchemaBench.Results;

/// <summary>What a design's write showed when other writes, or a reader, overlapped with it.</summary>
internal sealed record OverlapResult
{
    /// <summary>The most writes that ran at once.</summary>
    public int Writers { get; set; }

    /// <summary>How many overlaps it took part in.</summary>
    public int Tried { get; set; }

    /// <summary>In how many of them a write ended with an error, such as a duplicate key.</summary>
    public int Refused { get; set; }

    /// <summary>Null where the overlaps could be judged.</summary>
    public string? WhyUnchecked { get; set; }

    /// <summary>The writes of the overlap that went wrong.</summary>
    public List<MetWrite> Met { get; init; } = [];

    /// <summary>What went wrong. A saved result has it as the case's message.</summary>
    [JsonIgnore]
    public string? Fault { get; set; }
}

/// <summary>A write, with its request as mongosh text.</summary>
internal sealed record MetWrite(string Operation, string Request);
