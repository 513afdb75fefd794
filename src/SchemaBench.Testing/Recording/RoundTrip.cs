using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Testing;

/// <summary>One command that the application sent.</summary>
/// <param name="Body">Without what the driver added to it.</param>
/// <param name="Statements">Several in a bulk write; none in a command that isn't a read or a write.</param>
internal sealed record RoundTrip(BsonDocument Body, IReadOnlyList<Statement> Statements)
{
    /// <summary>Why its plans are missing, if they are.</summary>
    public string? NotExplained { get; init; }

    public string Text => Statements switch
    {
        [] => $"db.runCommand({ShellWriter.Brief(Body)})",
        [var only] => only.Text,
        [var first, ..] => $"{first.Text} /* and {Units.Count(Statements.Count - 1, "more statement")} */",
    };
}
