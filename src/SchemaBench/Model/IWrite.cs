namespace SchemaBench;

/// <summary>A write as the harness sees it, whatever its types.</summary>
internal interface IWrite
{
    string Name { get; }

    int CheckedRequests { get; }

    bool Commutes { get; }

    bool ReseedEachIteration { get; }

    object RequestAt(object source, long number);

    object ApplyTo(object source, IEnumerable<object> requests);

    IEnumerable<ReadCheck> ChecksFor(object sourceAfter, IEnumerable<object> requests);
}
