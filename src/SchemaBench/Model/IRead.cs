namespace SchemaBench;

/// <summary>A read as the harness sees it, whatever its types.</summary>
internal interface IRead
{
    string Name { get; }

    IReadOnlyList<Parameter> Parameters { get; }

    AnswerOrder Order { get; }

    int CheckedRequests { get; }

    bool HasOracle { get; }

    object[] RequestsFor(object source, IReadOnlyDictionary<string, string> values);

    object[] EdgeCasesFor(object source, IReadOnlyDictionary<string, string> values);

    object? Expect(object source, object request);
}
