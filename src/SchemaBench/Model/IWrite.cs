using MongoDB.Bson;

namespace SchemaBench;

/// <summary>A write as the harness sees it, whatever its types.</summary>
internal interface IWrite
{
    string Name { get; }

    int CheckedRequests { get; }

    bool Commutes { get; }

    bool ReseedEachIteration { get; }

    object RequestAt(object source, long number);

    /// <summary>The most telling requests, numbered on from the given number.</summary>
    ChosenWrites ChosenFor(object source, long firstNumber, int most);

    /// <summary>Null for a study in C#, whose requests can't be made from text.</summary>
    object? ParseRequest(object source, BsonValue given);

    /// <summary>For each read, requests at what the writes touched: more than may be affordable.</summary>
    IEnumerable<IEnumerable<ReadCheck>> AimedChecksFor(object source, IEnumerable<object> requests);

    object ApplyTo(object source, IEnumerable<object> requests);

    IEnumerable<ReadCheck> ChecksFor(object sourceAfter, IEnumerable<object> requests);
}
