using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Testing;

/// <summary>One read or write, and what its plan showed.</summary>
/// <param name="Database">Where it ran.</param>
/// <param name="Sent">As the application sent it.</param>
/// <param name="Query">The part that has a plan; null for an insert.</param>
internal sealed record Statement(string Database, MongoCommand Sent, MongoCommand? Query)
{
    private const int MostLines = 40;
    private const int LongestText = 4000;

    public Plan? Plan { get; init; }

    public IReadOnlyList<Finding> Findings { get; init; } = [];

    /// <summary>Equal for statements that look for documents in the same way, with whatever values.</summary>
    public object Shape =>
        (Database, Sent.Collection, Sent.Kind, QueryShape.Of(Sent.Filter), Sent.Sort, Sent.Key, Sent.Collation,
            new BsonArray(Sent.Pipeline.Body.Select(QueryShape.OfStage)));

    /// <summary>As mongosh, without the options that the driver always sends.</summary>
    public string Text
    {
        get
        {
            var options = Sent.Options.Where(option => option is not
                ({ Name: "cursor" } or { Name: "ordered", Value: BsonBoolean { Value: true } }));
            var whole = (Sent with { Options = new(options) }).ToString();
            var start = string.Join('\n', whole[..Math.Min(whole.Length, LongestText)].Split('\n').Take(MostLines));
            return start == whole ? whole : $"{start} …";
        }
    }

    public static IEnumerable<Statement> In(string database, SentCommand command)
    {
        var queries = command.Queries()?.ToList() ?? [];
        return WireFormat.Read(command.Body)
            .Select((sent, i) => new Statement(database, sent, queries.ElementAtOrDefault(i)));
    }
}
