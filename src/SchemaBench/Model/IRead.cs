using MongoDB.Bson;

namespace SchemaBench;

/// <summary>A read as the harness sees it, whatever its types.</summary>
internal interface IRead
{
    string Name { get; }

    IReadOnlyList<Parameter> Parameters { get; }

    AnswerOrder Order { get; }

    /// <summary>For a study file's read: the paths in its rows of the arrays that have no order.</summary>
    IReadOnlyList<string> Sets { get; }

    int CheckedRequests { get; }

    int CountedRequests { get; }

    bool HasOracle { get; }

    object[] RequestsFor(object source, IReadOnlyDictionary<string, string> values);

    object[] EdgeCasesFor(object source, IReadOnlyDictionary<string, string> values);

    /// <summary>Null for a study in C#, which lists <see cref="AllowedFor"/> instead.</summary>
    ChosenRequests? ChosenFor(object source);

    IEnumerable<object> AllowedFor(object source, IReadOnlyDictionary<string, string> values);

    /// <summary>Null for a study in C#, whose requests can't be made from text.</summary>
    object? ParseRequest(object source, BsonValue given);

    object? Expect(object source, object request);
}
